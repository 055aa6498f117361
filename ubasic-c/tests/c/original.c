/* The original's interface. It has putchar and getchar of its own, as firmware may. */
#include "check.h"

static char printed[512];
static const char *typed = "";

int(putchar)(int byte) {
    printed[strlen(printed)] = (char)byte;
    return byte;
}

int(getchar)(void) { return *typed != '\0' ? *typed++ : EOF; }

static void swap_a_and_z(void) {
    int a = ubasic_get_variable(0);
    ubasic_set_variable(0, ubasic_get_variable(25));
    ubasic_set_variable(25, a);
}
UBASIC_CALL_AS("s", swap_a_and_z, void);

static void chain(void) { ubasic_init("print \"second\", a"); }
UBASIC_STATEMENT(chain, void);
UBASIC_STATEMENT_AS("halt", ubasic_break, void);
UBASIC_STATEMENT_AS("again", ubasic_run, void);

static void nap(unsigned millis, ubasic_caller *caller) {
    CHECK(ubasic_context(caller) == NULL, 1);
    ubasic_sleep(caller, millis);
}
UBASIC_STATEMENT(nap, unsigned, ubasic_caller *);

static int poked;
static VARIABLE_TYPE peek(VARIABLE_TYPE address) { return address + 1000; }
static void poke(VARIABLE_TYPE address, VARIABLE_TYPE value) { poked = address * value; }

static int lines;

static const char *to_the_end(void) {
    memset(printed, 0, sizeof printed);
    for (lines = 0; !ubasic_finished(); lines++) {
        ubasic_run();
    }
    return printed;
}

static const char *run_original(const char *program) {
    ubasic_init(program);
    return to_the_end();
}

int main(void) {
    ubasic_run();
    ubasic_set_variable(0, 1);
    CHECK(ubasic_finished(), 1);
    CHECK(ubasic_get_variable(0), 0);

    CHECK_TEXT(run_original("10 for i = 1 to 2\n20 print i; : print \"!\"\n30 next i\n40 z = 5\n"), "1!\n2!\n");
    CHECK(lines, 6);
    CHECK(ubasic_get_variable(25), 5);
    CHECK(ubasic_get_variable(26) | ubasic_get_variable(-1) | ubasic_get_variable(256 + 25) | ubasic_failed(), 0);
    ubasic_run();
    CHECK(ubasic_finished(), 1);
    CHECK_TEXT(run_original(""), "");

    ubasic_init("10 print a, z\n");
    ubasic_set_variable(0, 7);
    ubasic_set_variable(26, 8);
    CHECK_TEXT(to_the_end(), "7 0\n");

    typed = "12\r\n30\n";
    CHECK_TEXT(run_original("input a, b\nprint a + b"), "? \n? \n42\n");
    CHECK(lines, 2);
    CHECK_TEXT(run_original("input a"), "? error 31 at sourceline: 1 (0?) in program main: end of input\n");

    CHECK_TEXT(run_original("10 print 1\n20 print 1 / a\n30 print 3"),
               "1\nerror 24 at sourceline: 2 (20?) in program main: division by zero\n");
    CHECK(ubasic_failed(), 24);
    CHECK_TEXT(run_original("10 print 1\n20 call(\"nope\")"),
               "1\nerror 6 at sourceline: 2 (20?) in program main: unknown function: `nope`\n");
    CHECK_TEXT(run_original("10 end\n20 this is never reached"), "");
    CHECK(ubasic_failed(), 0);
    CHECK_TEXT(run_original(NULL), "");
    CHECK(ubasic_failed(), 56);

    CHECK_TEXT(run_original("a = 1: z = 2: call(\"s\"): print a, z"), "2 1\n");
    CHECK_TEXT(run_original("a = 1: chain: print \"first\"\nprint \"never\""), "first\nsecond 0\n");
    CHECK_TEXT(run_original("halt\nprint \"never\""), "");
    CHECK_TEXT(run_original("again: print 1\nnap 1: print 2"), "1\n2\n");
    CHECK_TEXT(run_original("option modern\nfunction f(n)\n return n * 2\nend function\nprint f(21)"), "42\n");
    CHECK_TEXT(run_original("option modern\nprint x"),
               "error 20 at sourceline: 2 (0?) in program main: unknown variable: `x`\n");

    ubasic_init_peek_poke("10 peek 100 + 20, a\n20 poke 3, a\n", peek, poke);
    CHECK_TEXT(to_the_end(), "");
    CHECK(poked, 3360);
    ubasic_init_peek_poke("poke 1, 1", peek, NULL);
    CHECK_TEXT(to_the_end(), "error 37 at sourceline: 1 (0?) in program main: access not allowed\n");
    CHECK_TEXT(run_original("peek 1, a"), "error 37 at sourceline: 1 (0?) in program main: access not allowed: the "
                                          "address is outside the memory window\n");

    ubasic_init_from(
        LISTED({"start", "gosub \"up1\"\nprint a\ngosub \"up2\""}, {"up1", "a = 9\nreturn"}, {"up2", "\n5 next"}));
    CHECK_TEXT(to_the_end(), "9\nerror 25 at sourceline: 2 (5?) in program up2: next without for\n");
    ubasic_init_from(NULL);
    CHECK(ubasic_finished(), 1);
    return summary();
}
