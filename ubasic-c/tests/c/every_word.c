/* A word of each kind, as C and as C++. Nothing names anything in this file. */
#include <ubasic.h>

#define SAME(name, type) \
    static type name(type value) { return value; } \
    UBASIC_CALL(name, type, type); \
    static type name##_variable; \
    UBASIC_VAR(name##_variable)
typedef enum { OFF, DIM, BRIGHT } Light;
SAME(a_bool, bool);
SAME(a_char, char);
SAME(a_schar, signed char);
SAME(a_uchar, uint8_t);
SAME(a_short, short);
SAME(a_ushort, unsigned short);
SAME(an_int, int);
SAME(a_uint, unsigned);
SAME(a_long, long);
SAME(a_ulong, unsigned long);
SAME(a_llong, long long);
SAME(a_ullong, unsigned long long);
SAME(a_size, size_t);
SAME(a_float, float);
SAME(a_double, double);
SAME(an_enum, Light);

static volatile int ticks;
UBASIC_READ_ONLY(ticks);
static void tick(void) { ticks = ticks + 1; }
UBASIC_CALL(tick, void);
UBASIC_CALL_AS("tock", tick, void, void);
UBASIC_STATEMENT_AS("tack", tick, void);

static void moveBy(const int steps, int size) { ticks = ticks + steps * size; }
UBASIC_STATEMENT(moveBy, const int, int);
UBASIC_SYNTAX("Go Ahead", "N steps of N", moveBy, int, int);

static int twelve(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j, int k, int l) {
    return a - b + c - d + e - f + g - h + i - j + k * l;
}
UBASIC_CALL(twelve, int, int, int, int, int, int, int, int, int, int, int, int, int);

static const char *longer(const char *first, char *second) {
    size_t length = 0;
    while (first[length] != '\0' && second[length] != '\0') {
        length++;
    }
    return first[length] != '\0' ? first : second;
}
UBASIC_CALL_AS("longer$", longer, const char *, const char *, char *);
static char *nothing(void) { return NULL; }
UBASIC_CALL(nothing, char *);

static int port(ubasic_letter letter) { return letter.letter - 'a'; }
UBASIC_CALL(port, int, ubasic_letter);

#define DOUBLING(name, array) \
    static size_t name(array values) { \
        for (size_t index = 0; index < values.count; index++) { \
            values.elements[index] *= 2; \
        } \
        return values.count; \
    } \
    UBASIC_CALL(name, size_t, array)
DOUBLING(doubled, ubasic_array);
DOUBLING(doubled_i16, ubasic_array_i16);
DOUBLING(doubled_i32, ubasic_array_i32);
DOUBLING(doubled_i64, ubasic_array_i64);
DOUBLING(doubled_f32, ubasic_array_f32);
DOUBLING(doubled_f64, ubasic_array_f64);

static int refuse(int number, ubasic_caller *caller) {
    ubasic_fail(caller, number, number == 2 ? NULL : "not today");
    ubasic_fail(caller, 1, "only the first counts");
    return 7;
}
UBASIC_CALL(refuse, int, int, ubasic_caller *);

static uint8_t levels[3];
UBASIC_VAR(levels);
static const long table[] = {10, 20};
UBASIC_VAR(table);
static char label[6] = "none";
UBASIC_VAR_AS("label$", label);
static const char version[] = "1.2";
UBASIC_VAR(version);
static const char *const days[] = {"Mon", NULL};
UBASIC_VAR(days);
static struct {
    char flag;
    short speed;
} motor = {0, 5};
UBASIC_VAR_AS("speed", motor.speed);
