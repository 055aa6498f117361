/* Two scripts take turns, each with a lamp of its own. Time is a counter here, and would be SysTick's on a board. */
#include <ubasic.h>

int putchar(int byte);

typedef struct {
    const char *text;
    int toggles;
    unsigned long wakes_at;
    ubasic_script *script;
    UBASIC_MEMORY(memory, 1536);
} Lamp;

static Lamp lamps[2];

static unsigned long now;
UBASIC_READ_ONLY(now);

static int toggle(ubasic_caller *caller) {
    Lamp *lamp = ubasic_context(caller);
    return ++lamp->toggles;
}
UBASIC_CALL(toggle, int, ubasic_caller *);

static void wait(unsigned millis, ubasic_caller *caller) { ubasic_sleep(caller, millis); }
UBASIC_STATEMENT(wait, unsigned, ubasic_caller *);

static int print(void *context, const char *bytes, size_t length) {
    (void)context;
    while (length-- > 0) {
        putchar(*bytes++);
    }
    return 0;
}

/* Runs the lamp's script for a moment, unless it sleeps. */
static int serve(Lamp *lamp) {
    unsigned long millis;
    int status = now < lamp->wakes_at ? UBASIC_RUNNING : ubasic_resume(lamp->script, 100);
    if (status == UBASIC_SLEEPING && ubasic_get_sleep(lamp->script, &millis) == UBASIC_OK) {
        lamp->wakes_at = now + millis;
    } else if (status == UBASIC_FAILED) {
        ubasic_print_error(lamp->script);
    }
    return status;
}

int main(void) {
    lamps[0].text = "for i = 1 to 3 : wait 200 : print \"red\", toggle, \"at\", now : next";
    lamps[1].text = "for i = 1 to 2 : wait 250 : print \"green\", toggle, \"at\", now : next";
    for (Lamp *lamp = lamps; lamp < lamps + 2; lamp++) {
        ubasic_options options = {.context = lamp, .output = print};
        if (ubasic_open(&lamp->script, lamp->memory, sizeof lamp->memory, &options) != UBASIC_OK ||
            ubasic_compile(lamp->script, lamp->text) != UBASIC_OK) {
            ubasic_print_error(lamp->script);
            return 1;
        }
    }
    for (;; now++) {
        int red = serve(&lamps[0]), green = serve(&lamps[1]);
        if (red < 0 || green < 0) {
            return 1;
        } else if (red == UBASIC_FINISHED && green == UBASIC_FINISHED) {
            return 0;
        }
    }
}
