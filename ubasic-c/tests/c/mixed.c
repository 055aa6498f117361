/* Linked with tests/mixed-host, whose words are in Rust. */
#include "check.h"

int formula_in_rust(void);

static int negated(int value) { return -value; }
UBASIC_CALL(negated, int, int);

int main(void) {
    Host host;
    CHECK(formula_in_rust(), -42);
    open_host(&host, (ubasic_options){0});
    CHECK_TEXT(run(&host, "print negated(triple(pressure)), has_context"), "-42 1\n");
    CHECK_TEXT(run(&host, "\nprint later"), "error 30 at 2: host function failed");
    CHECK_TEXT(run(&host, "option modern\nprint later"), "error 30 at 2: host function failed: C cannot resume it");
    CHECK_TEXT(run(&host, "option modern\nexplode"),
               "error 30 at 2: host function failed: `explode` has panicked: on purpose");

    CHECK(ubasic_compile(host.script, "explode"), UBASIC_OK);
    CHECK(ubasic_resume(host.script, 10), UBASIC_PANICKED);
    CHECK(ubasic_compile(host.script, "print 1"), UBASIC_PANICKED);
    close_host(&host);

    ubasic_init("explode");
    ubasic_run();
    CHECK(ubasic_finished() ? ubasic_failed() : 0, 30);
    ubasic_init("a = triple(negated(1))");
    ubasic_run();
    CHECK(ubasic_get_variable(0), -3);
    return summary();
}
