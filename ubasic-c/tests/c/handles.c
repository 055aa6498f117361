/* The interface with handles, used as it should be. Its argument is a folder of images, or none to print its manifest.
 */
#include <pthread.h>

#include "check.h"

static int Twice(int value) { return 2 * value; }
UBASIC_CALL(Twice, int, int);

static void nap(unsigned long millis, ubasic_caller *caller) { ubasic_sleep(caller, millis); }
UBASIC_STATEMENT(nap, unsigned long, ubasic_caller *);

static void check_side_by_side(void) {
    Host hosts[2];
    long count;
    CHECK(ubasic_compile(open_host(&hosts[0], (ubasic_options){0}), "10 a = a + 1: goto 10"), UBASIC_OK);
    CHECK(ubasic_stream(open_host(&hosts[1], (ubasic_options){0}), "print 1: print 2\nprint 3\n"), UBASIC_OK);
    CHECK(ubasic_resume(hosts[0].script, 0), UBASIC_RUNNING);
    CHECK(ubasic_step(hosts[1].script), UBASIC_RUNNING);
    CHECK(ubasic_resume(hosts[0].script, 200), UBASIC_RUNNING);
    CHECK_TEXT(hosts[1].printed, "1\n2\n");
    CHECK(ubasic_step(hosts[1].script), UBASIC_FINISHED);
    CHECK(ubasic_resume(hosts[1].script, 9), UBASIC_FINISHED);
    CHECK(ubasic_get_integer(hosts[0].script, "A", &count), UBASIC_OK);
    CHECK(count, 100);
    close_host(&hosts[0]);
    close_host(&hosts[1]);
}

static void *sum_on_a_thread(void *sum) {
    UBASIC_MEMORY(memory, 16384);
    ubasic_script *script;
    ubasic_open(&script, memory, sizeof memory, NULL);
    ubasic_compile(script, "for i = 1 to 10000: s = s + twice(i): next");
    while (ubasic_resume(script, 50) == UBASIC_RUNNING) {
    }
    ubasic_get_integer(script, "s", sum);
    ubasic_close(script);
    return NULL;
}

static void check_threads(void) {
    pthread_t threads[4];
    long sums[4] = {0};
    for (int index = 0; index < 4; index++) {
        pthread_create(&threads[index], NULL, sum_on_a_thread, &sums[index]);
    }
    for (int index = 0; index < 4; index++) {
        pthread_join(threads[index], NULL);
        CHECK(sums[index], 100010000);
    }
}

/* These hold for a script in the handle's memory and for a modern one alike. */
static void check_waiting_and_variables(int dialect) {
    Host host;
    ubasic_script *script = open_host(&host, (ubasic_options){.dialect = dialect});
    unsigned long millis;
    long integer;
    double real;
    char text[4];
    void *elements;
    size_t count;
    const char *asking = "input n\ninput t$\ndim v(3)\nnap 250\nprint n; t$; v(1)\nprint 1 / 0";
    CHECK(ubasic_compile(script, asking), UBASIC_OK);
    CHECK(ubasic_input(script, "1"), UBASIC_WRONG_STATE);
    CHECK(ubasic_resume(script, 100), UBASIC_NEEDS_INPUT);
    CHECK(ubasic_resume(script, 100), UBASIC_NEEDS_INPUT);
    CHECK(ubasic_input(script, "12"), UBASIC_OK);
    CHECK(ubasic_input(script, "13"), UBASIC_WRONG_STATE);
    CHECK(ubasic_resume(script, 100), UBASIC_NEEDS_INPUT);
    CHECK(ubasic_input(script, "\xe4pf"), UBASIC_OK);
    CHECK(ubasic_get_sleep(script, &millis), UBASIC_WRONG_STATE);
    CHECK(ubasic_resume(script, 100), UBASIC_SLEEPING);
    CHECK(ubasic_get_sleep(script, &millis), UBASIC_OK);
    CHECK(millis, 250);

    CHECK(ubasic_get_integer(script, "n", &integer) | ubasic_get_real(script, "N", &real), UBASIC_OK);
    CHECK(integer == 12 && real == 12, 1);
    CHECK(ubasic_get_string(script, "t$", text, 4), UBASIC_OK);
    CHECK_TEXT(text, "\xe4pf");
    CHECK(ubasic_get_string(script, "t$", text, 3), UBASIC_TOO_SMALL);
    CHECK_TEXT(text, "\xe4p");
    CHECK(ubasic_set_real(script, "n", 7) | ubasic_set_string(script, "t$", "\xff"), UBASIC_OK);
    CHECK(ubasic_get_array(script, "v", &elements, &count), UBASIC_OK);
    CHECK(count, dialect == UBASIC_MODERN ? 4 : 3);
    if (dialect == UBASIC_MODERN) {
        ((double *)elements)[1] = 9;
    } else {
        ((int *)elements)[1] = 9;
    }

    ubasic_error error;
    CHECK(number_of(script, ubasic_set_integer(script, "nope", 1)), 20);
    CHECK(number_of(script, ubasic_set_integer(script, "t$", 1)), 22);
    CHECK(number_of(script, ubasic_set_string(script, "n", "")), 22);
    CHECK(number_of(script, ubasic_set_real(script, "n", 1e308 * 10)), 28);
    CHECK(ubasic_get_error(script, &error) == UBASIC_OK && error.line == 0 && error.basic_line == -1, 1);
    CHECK_TEXT(finish(&host, UBASIC_OK), "? \n? \n7\xff"
                                         "9\nerror 24 at 6: division by zero");
    CHECK_TEXT(finish(&host, UBASIC_OK), "error 24 at 6: division by zero");
    close_host(&host);

    open_host(&host, (ubasic_options){.dialect = dialect, .input = type_next});
    host.typed = "4\r\n5";
    CHECK_TEXT(run(&host, "input a\ninput b\nprint a * b\ninput c"), "? \n? \n20\n? error 31 at 4: end of input");
    CHECK(strstr(run(&host, "\n10 print 12345: goto 10"), "error 32 at 2: cannot write") != NULL, 1);
    close_host(&host);
}

static void check_options(void) {
    Host host;
    unsigned char window[4] = {0, 41};
    char first[64];
    open_host(&host, (ubasic_options){.window = window,
                                      .window_size = 4,
                                      .number = UBASIC_I16,
                                      .limits = {.gosub_depth = 2, .variables = 3}});
    CHECK_TEXT(run(&host, "peek 1, a: poke 3, a + 1: print 32767 + 1: poke 4, 0"),
               "-32768\nerror 37 at 1: access not allowed: the address is outside the memory window");
    CHECK(window[3], 42);
    CHECK_TEXT(run(&host, "10 print 1;: gosub 10"), "111error 10 at 1: too many open gosubs");
    CHECK(strncmp(run(&host, "d = 1"), "error 20", 8), 0);
    CHECK(ubasic_compile(host.script, "") | ubasic_set_integer(host.script, "a", -32768), UBASIC_OK);
    CHECK(ubasic_set_integer(host.script, "a", 32768), UBASIC_FAILED);
    CHECK(ubasic_set_real(host.script, "a", 0.5), UBASIC_FAILED);
    close_host(&host);

    open_host(&host, (ubasic_options){.dialect = UBASIC_TINY});
    CHECK_TEXT(run(&host, "20 PRINT A\n10 LET A = TWICE(21)"), "42\n");
    close_host(&host);
    open_host(&host, (ubasic_options){.dialect = UBASIC_PAHL});
    CHECK_TEXT(run(&host, "10 print 1 + 2 / 2"), "1.5\n");
    CHECK(ubasic_set_integer(host.script, "a", 16777217), UBASIC_FAILED);
    close_host(&host);

    open_host(&host, (ubasic_options){.seed = 5, .terminal_echoes = true, .input = type_next});
    host.typed = "1\n1\n";
    strcpy(first, run(&host, "input a: srand: print rand(30000)"));
    CHECK_TEXT(run(&host, "input a: srand: print rand(30000)"), first);
    CHECK_TEXT(first, "? 24033\n");
    close_host(&host);
}

static int read_file(void *file, int program, size_t offset) {
    return program == 0 && fseek(file, (long)offset, SEEK_SET) == 0 ? fgetc(file) : UBASIC_READ_FAILED;
}

static void check_media(const char *folder) {
    static const char *const images[] = {"classic-i32", "classic-i16", "modern-f64"};
    Host host;
    ubasic_script *script = open_host(&host, (ubasic_options){0});
    ubasic_error error;
    ubasic_reader *programs = LISTED({"main", "gosub \"lib\"\nprint a\n30 gosub \"none\""}, {"lib", "a = 3: return"});
    CHECK_TEXT(finish(&host, ubasic_stream_from(script, programs)), "3\nerror 13 at 3: unknown subprogram: `none`");
    CHECK(ubasic_get_error(script, &error) == UBASIC_OK && error.basic_line == 30 && error.column > 0, 1);
    CHECK_TEXT(finish(&host, ubasic_compile_from(script, programs)), "error 13 at 3: unknown subprogram: `none`");
    CHECK(strncmp(finish(&host, ubasic_compile_from(script, LISTED({"main", "print 1\nprint ~"}))), "error 33", 8), 0);
    CHECK_TEXT(finish(&host, ubasic_stream_from(script, LISTED({"a", "option modern\ninclude \"b\"\nprint k / 2"},
                                                               {"b", "const k = 5"}))),
               "2.5\n");

    for (size_t index = 0; index < sizeof images / sizeof *images; index++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s.ubc", folder, images[index]);
        FILE *file = fopen(path, "rb");
        unsigned char *image = malloc(4096);
        size_t size = fread(image, 1, 4096, file);
        image = realloc(image, size);
        CHECK_TEXT(finish(&host, ubasic_load(script, image, size)), "42\nerror 24 at 3: division by zero");
        CHECK_TEXT(finish(&host, ubasic_load_from(script, &(ubasic_reader){.read = read_file, .context = file})),
                   "42\nerror 24 at 3: division by zero");
        CHECK(strncmp(finish(&host, ubasic_load(script, image, size - 1)), "error 39", 8), 0);
        image[size / 2] ^= 1;
        CHECK(strncmp(finish(&host, ubasic_load(script, image, size)), "error 39", 8), 0);
        free(image);
        fclose(file);
    }
    CHECK_TEXT(finish(&host, ubasic_load(script, "print 1", 7)), "error 38 at 0: not an image");
    CHECK_TEXT(finish(&host, ubasic_load(script, "", 0)), "error 38 at 0: not an image");
    close_host(&host);
}

static void check_procedures(void) {
    static const char text[] = "dim calls = 10\n"
                               "function area(width, height)\n calls += 1: return width * height\nend function\n"
                               "function shout$(word$)\n return word$ + \"!\"\nend function\n"
                               "sub spin\n do: loop\nend sub\n"
                               "sub greet(name$)\n print \"hello \"; name$\nend sub\n"
                               "sub grow\n dim big(100000)\nend sub\n";
    Host host;
    ubasic_script *script = open_host(&host, (ubasic_options){.dialect = UBASIC_MODERN});
    ubasic_value result, sides[] = {ubasic_integer(3), ubasic_real(1.5)}, word = ubasic_string("hi");
    long calls;
    CHECK(ubasic_compile(script, text), UBASIC_OK);
    CHECK(ubasic_call(script, "AREA", sides, 2, 1000, &result), UBASIC_OK);
    CHECK(result.type == UBASIC_REAL && result.real == 4.5 && result.integer == 0, 1);
    CHECK(ubasic_call(script, "shout$", &word, 1, 1000, &result) |
              ubasic_call(script, "shout$", &result, 1, 1000, &result),
          UBASIC_OK);
    CHECK_TEXT(result.string, "hi!!");
    CHECK(ubasic_call(script, "greet", &result, 1, 1000, &result), UBASIC_OK);
    CHECK(result.type, UBASIC_NOTHING);
    CHECK_TEXT(finish(&host, ubasic_call(script, "spin", NULL, 0, 1000, NULL)),
               "hello hi!!\nerror 44 at 9: step limit reached: the call has spent its fuel");
    CHECK(strncmp(finish(&host, ubasic_call(script, "grow", NULL, 0, 100000, NULL)), "error 16 at 15", 14), 0);
    CHECK(strncmp(finish(&host, ubasic_call(script, "aera", sides, 2, 1000, NULL)), "error 6 at 0", 12), 0);
    CHECK(strncmp(finish(&host, ubasic_call(script, "area", sides, 1, 1000, NULL)), "error 7 at 0", 12), 0);
    CHECK(strncmp(finish(&host, ubasic_call(script, "greet", sides, 1, 1000, NULL)), "error 22 at 0", 13), 0);
    CHECK(ubasic_call(script, "area", sides, 2, 1000, NULL) | ubasic_get_integer(script, "calls", &calls), UBASIC_OK);
    CHECK(calls, 12);
    CHECK(ubasic_resume(script, 1), UBASIC_FINISHED);

    CHECK(ubasic_compile(script, "print 1: print 2\nprint 3"), UBASIC_OK);
    CHECK(ubasic_step(script), UBASIC_RUNNING);
    CHECK_TEXT(host.printed, "1\n");

    CHECK(ubasic_compile(script, "print first\nprint second"), UBASIC_FAILED);
    CHECK(ubasic_print_error(script), UBASIC_OK);
    CHECK(strstr(host.printed, "1 | print first") != NULL && strstr(host.printed, "2 | print second") != NULL, 1);
    close_host(&host);

    script = open_host(&host, (ubasic_options){.dialect = UBASIC_MODERN, .number = UBASIC_I64});
    sides[0] = ubasic_integer(2147483647);
    sides[1] = ubasic_real(1);
    CHECK(ubasic_compile(script, text) | ubasic_call(script, "area", sides, 2, 1000, &result), UBASIC_OK);
    CHECK(result.type == UBASIC_INTEGER && result.integer == 2147483647 && result.real == 2147483647, 1);
    close_host(&host);
}

int main(int count, char **arguments) {
    if (count < 2) {
        static UBASIC_MEMORY(memory, 16384);
        ubasic_script *script;
        return ubasic_open(&script, memory, sizeof memory, NULL) | ubasic_print_manifest(script) | ubasic_close(script);
    }
    check_side_by_side();
    check_threads();
    check_waiting_and_variables(UBASIC_CLASSIC);
    check_waiting_and_variables(UBASIC_MODERN);
    check_options();
    check_media(arguments[1]);
    check_procedures();
    return summary();
}
