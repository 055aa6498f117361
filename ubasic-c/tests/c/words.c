/* Uses the words of every_word.c, and two of its own. */
#include "check.h"

static int is_host(ubasic_caller *caller) { return ((Host *)ubasic_context(caller))->script != NULL; }
UBASIC_CALL(is_host, int, ubasic_caller *);

static struct __attribute__((packed)) {
    char flag;
    int total;
} packed;
UBASIC_VAR_AS("total", packed.total); /* NOLINT(clang-diagnostic-address-of-packed-member) */

static void check_integers(Host *host) {
    static const struct {
        const char *name, *least, *most, *too_low, *too_high;
    } types[] = {
        {"a_schar", "-128", "127", "-129", "128"},
        {"a_uchar", "0", "255", "-1", "256"},
        {"a_short", "-32768", "32767", "-32769", "32768"},
        {"a_ushort", "0", "65535", "-1", "65536"},
        {"an_int", "-2147483648", "2147483647", "-2147483649", "2147483648"},
        {"a_uint", "0", "4294967295", "-1", "4294967296"},
        {"a_char", "0", "127", "-129", "256"},
        {"an_enum", "0", "2", "-2147483649", "4294967296"},
        {"a_long", "-2147483648", "2147483647", NULL, NULL},
        {"a_llong", "-9223372036854775807", "9223372036854775807", NULL, NULL},
        {"a_ulong", "0", "4294967295", "-1", NULL},
        {"a_ullong", "0", "9223372036854775807", "-1", NULL},
        {"a_size", "0", "4294967295", "-1", NULL},
    };
    char text[200], wanted[200];
    for (size_t index = 0; index < sizeof types / sizeof *types; index++) {
        const char *name = types[index].name, *outside[] = {types[index].too_low, types[index].too_high};
        sprintf(text, "%s_variable = %s: print %s(%s), %s_variable", name, types[index].most, name, types[index].least,
                name);
        sprintf(wanted, "%s %s\n", types[index].least, types[index].most);
        CHECK_TEXT(run(host, text), wanted);
        for (int side = 0; side < 2 && outside[side] != NULL; side++) {
            sprintf(text, "print %s(%s)", name, outside[side]);
            CHECK(strncmp(run(host, text), "error 28 at 1", 13), 0);
            sprintf(text, "%s_variable = %s", name, outside[side]);
            CHECK(strncmp(run(host, text), "error 28 at 1", 13), 0);
            sprintf(text, "print %s_variable", name);
            CHECK_TEXT(run(host, text), strchr(wanted, ' ') + 1);
        }
    }
}

static void check_classic(Host *host) {
    CHECK_TEXT(run(host, "a_bool_variable = 256: print a_bool(-3), a_bool(0), a_bool_variable"), "1 0 1\n");
    CHECK_TEXT(run(host, "tick: call(\"tock\"): TACK: moveby 2, 5: go  ahead 10 steps of 10: print ticks"), "113\n");
    CHECK_TEXT(run(host, "print twelve(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12), port(c), port(\"D\"), is_host"),
               "127 2 3 1\n");
    CHECK_TEXT(
        run(host, "a$ = \"ab\": print longer$(a$, \"c\"); longer$(\"\", a$ + a$); nothing; version; days[0]; days[1]"),
        "ababab1.2Mon\n");
    CHECK_TEXT(run(host, "dim a(2): a(1) = 21: print doubled(a), a(1), doubled_i32(b)"), "2 42 0\n");
    CHECK_TEXT(
        run(host, "levels[2] = table[1]: speed = speed + 1: total = -7: print vpeek(\"levels\", 2), speed, total"),
        "20 6 -7\n");
    CHECK_TEXT(run(host, "print label$: label$ = \"fiver\": print label$"), "none\nfiver\n");

    CHECK_TEXT(run(host, "label$ = \"sixsix\""), "error 21 at 1: string too long");
    CHECK_TEXT(run(host, "print label$"), "fiver\n");
    CHECK_TEXT(run(host, "print longer$(\"a\" + chr$(0), \"\")"),
               "error 28 at 1: value out of range: a string for C cannot have a zero in it");
    CHECK_TEXT(run(host, "levels[3] = 1"), "error 15 at 1: index outside the array");
    CHECK_TEXT(run(host, "print table[-1]"), "error 15 at 1: index outside the array");
    CHECK_TEXT(run(host, "print days[2]"), "error 15 at 1: index outside the array");
    CHECK_TEXT(run(host, "print levels[0]"), "0\n");
    CHECK_TEXT(run(host, "ticks = 1"), "error 37 at 1: access not allowed: `ticks` is read-only");
    CHECK_TEXT(run(host, "table[0] = 1"), "error 37 at 1: access not allowed: `table` is read-only");
    CHECK_TEXT(run(host, "version = \"2\""), "error 37 at 1: access not allowed: `version` is read-only");
    CHECK_TEXT(run(host, "print an_int(\"a\")"),
               "error 7 at 1: wrong arguments: here `an_int` takes a number, not a string");
    CHECK_TEXT(run(host, "print tick"), "error 7 at 1: wrong arguments: `tick` gives no value");
    CHECK_TEXT(run(host, "\nprint refuse(2)"), "error 2 at 2: unknown ADC channel");
    CHECK_TEXT(run(host, "print refuse(0)"), "error 30 at 1: host function failed: not today");
    CHECK_TEXT(run(host, "print refuse(258)"), "error 30 at 1: host function failed: not today");
    CHECK_TEXT(run(host, "print a_float(1): print a_uchar(300)"),
               "1\nerror 28 at 1: value out of range: 300 does not fit u8");
}

static void check_modern(Host *host) {
    CHECK_TEXT(run(host, "a_float_variable = 0.25: a_double_variable = 0.1\nprint a_float(1.5), a_double(1e300) > "
                         "1e299, a_float_variable, a_double_variable"),
               "1.5 1 0.25 0.1\n");
    CHECK_TEXT(run(host, "moveby 1.5, 1"), "error 28 at 1: value out of range: 1.5 does not fit i32");
    CHECK_TEXT(run(host, "print ticks: go ahead 1 steps of 2: print ticks"), "113\n115\n");
    CHECK_TEXT(run(host, "print a_float(1e300)"), "error 28 at 1: value out of range: 1e300 does not fit f32");
    CHECK_TEXT(run(host, "t$ = \"x\": for i = 1 to 12: t$ += t$: next: print len(longer$(t$, version)), is_host"),
               "4096 1\n");
    CHECK_TEXT(run(host, "try\n x = refuse(0)\ncatch\n print err, err$\nend try"), "30 not today\n");
}

int main(void) {
    static const struct {
        int number;
        const char *text;
    } arrays[] = {
        {UBASIC_I16, "dim a(2): a(2) = 21: print doubled_i16(a), a(2)"},
        {UBASIC_I32, "dim a(2): a(2) = 21: print doubled(a), a(2)"},
        {UBASIC_I64, "dim a(2): a(2) = 21: print doubled_i64(a), a(2)"},
        {UBASIC_F32, "dim a(2): a(2) = 21: print doubled_f32(a), a(2)"},
        {UBASIC_F64, "dim a(2): a(2) = 21: print doubled_f64(a), a(2)"},
    };
    Host host;
    open_host(&host, (ubasic_options){.number = UBASIC_I64});
    check_integers(&host);
    close_host(&host);
    open_host(&host, (ubasic_options){0});
    check_classic(&host);
    close_host(&host);
    open_host(&host, (ubasic_options){.dialect = UBASIC_MODERN});
    check_modern(&host);
    close_host(&host);
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++) {
        open_host(&host, (ubasic_options){.dialect = UBASIC_MODERN, .number = arrays[index].number});
        CHECK_TEXT(run(&host, arrays[index].text), "3 42\n");
        CHECK(strncmp(run(&host, arrays[(index + 1) % 5].text), "error 7 at 1", 12), 0);
        close_host(&host);
    }
    return summary();
}
