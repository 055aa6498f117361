/* ubasic: run BASIC scripts from C99 or C++, on a PC or a chip. docs/c.md is the manual.
 *
 * This header has three parts:
 *   1. macros that offer your functions and variables to scripts;
 *   2. the interface of uBASIC and uBasic-avr, which runs one script;
 *   3. an interface with handles, for new code.
 *
 * It needs GCC 5 or later, or Clang. No callback and no word may throw or longjmp through the library.
 *
 * A name in brackets is the feature that a library for a chip must have. Without it, the link fails.
 */
#ifndef UBASIC_H
#define UBASIC_H

#ifdef UBASIC_CALL
#error "remove the UBASIC_ switches of ubasic_config.h: they are features of the library now"
#endif

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the functions with an `int` result give. All errors are negative. */
enum {
    UBASIC_OK = 0,
    UBASIC_FINISHED = 1,    /* the script has ended */
    UBASIC_RUNNING = 2,     /* the fuel is spent, or the step is done; there is more to run */
    UBASIC_NEEDS_INPUT = 3, /* `input` waits for ubasic_input */
    UBASIC_SLEEPING = 4,    /* go on after the time that ubasic_get_sleep gives */

    UBASIC_FAILED = -1,       /* an error with a number and a text: see ubasic_get_error */
    UBASIC_NULL_POINTER = -2, /* a pointer that may not be null is */
    UBASIC_TOO_SMALL = -3,    /* the memory or the buffer is too small */
    UBASIC_MISALIGNED = -4,   /* the memory is not aligned: see UBASIC_MEMORY */
    UBASIC_WRONG_STATE = -5,  /* the handle is closed, busy or without a script, or the call has nothing to act on */
    UBASIC_BAD_ARGUMENT = -6, /* an option or a value's type is out of range, or is not in this build */
    UBASIC_PANICKED = -7      /* Rust code has panicked; the handle can only be closed */
};

/* ======== 1. Words ========
 *
 * Write a macro beside a function or a variable, outside any function, in any source file. Scripts may write the name
 * in any letter case. The macros that end in _AS take another name first: UBASIC_CALL_AS("led", set_led, void, bool).
 *
 * A parameter or a result is one of these. A number that does not fit, either way, is error 28.
 *   - bool, char, short, int, long and long long, signed or unsigned; their typedefs; an enum.
 *   - float and double. [float]
 *   - const char * or char *. A parameter lasts for the call. [string-arguments]
 *     A result is copied, and null is "". [strings]
 *
 * A parameter can also be an array or a letter, and the last one a ubasic_caller *. There may be 12.
 */

/* A function: UBASIC_CALL(scale, int, int, int) for `int scale(int, int)`. The result, or void, comes first. [call] */
#define UBASIC_CALL(function, ...) UBASIC_CALL_AS(#function, function, __VA_ARGS__)
#define UBASIC_CALL_AS(name, function, ...) UBASIC_FUNCTION_(__COUNTER__, name, 'F', function, __VA_ARGS__)

/* A statement, which has no result: UBASIC_STATEMENT(beep, int, int) for `beep 440, 10`. Without parameters, write
 * void. [call] */
#define UBASIC_STATEMENT(function, ...) UBASIC_STATEMENT_AS(#function, function, __VA_ARGS__)
#define UBASIC_STATEMENT_AS(name, function, ...) UBASIC_FUNCTION_(__COUNTER__, name, 'P', function, void, __VA_ARGS__)

/* A statement of another form: UBASIC_SYNTAX("move", "to N,N", move_to, int, int) for `move to 3, 4`. The pattern has N
 * for each number, S for a string and C for a letter, keywords in lower case, and ( ) , ; =. [statement-syntax] */
#define UBASIC_SYNTAX(name, pattern, function, ...) UBASIC_SYNTAX_(__COUNTER__, name, pattern, function, __VA_ARGS__)

/* A variable: a number, an array of numbers, whose index is checked, or a string. A char array is a string that scripts
 * can write if it fits, and a char pointer one that they can only read. What is const is read-only too. On AVR it must
 * be in RAM, and a number is read and written with interrupts off. [host-variables] */
#define UBASIC_VAR(variable) UBASIC_VAR_AS(#variable, variable)
#define UBASIC_VAR_AS(name, variable) UBASIC_VARIABLE_(__COUNTER__, name, variable, 1)

/* The same, for a variable that only C may write. */
#define UBASIC_READ_ONLY(variable) UBASIC_READ_ONLY_AS(#variable, variable)
#define UBASIC_READ_ONLY_AS(name, variable) UBASIC_VARIABLE_(__COUNTER__, name, variable, 0)

/* A parameter for which the script passes one of its arrays, to read and write during the call. The elements must be of
 * the script's number type. [special-arguments] */
typedef struct {
    int *elements;
    size_t count;
} ubasic_array;
typedef struct {
    int16_t *elements;
    size_t count;
} ubasic_array_i16;
typedef struct {
    int32_t *elements;
    size_t count;
} ubasic_array_i32;
typedef struct {
    int64_t *elements;
    size_t count;
} ubasic_array_i64;
typedef struct {
    float *elements;
    size_t count;
} ubasic_array_f32;
typedef struct {
    double *elements;
    size_t count;
} ubasic_array_f64;

/* A parameter that is one letter, bare or in quotes, such as a port's. It comes in lower case. [statement-syntax] */
typedef struct {
    char letter;
} ubasic_letter;

/* A last parameter for which the script passes nothing. It lasts for the call, and serves the next three functions. */
typedef struct ubasic_caller ubasic_caller;

/* Stops the script when the word returns, with error `number`, or with 30 if there is none of that number. `text` may
 * be null; it is copied where the build keeps such details. */
int ubasic_fail(ubasic_caller *caller, int number, const char *text);

/* The `context` of the script's options, or null. [state] */
void *ubasic_context(ubasic_caller *caller);

/* Has the script stop with UBASIC_SLEEPING when the word returns. ubasic_run sleeps by itself on a PC, and on a chip,
 * where it has no clock, gives error 30. [suspend] */
int ubasic_sleep(ubasic_caller *caller, unsigned long millis);

/* ======== Scripts on any medium ======== */

enum { UBASIC_END = -1, UBASIC_READ_FAILED = -2 };

/* The library copies this. Only `read` is required; `find` lets `gosub "name"` and `include` reach other programs. */
typedef struct {
    /* The byte at `offset` of a program, from 0 to 255; UBASIC_END anywhere past its end; or UBASIC_READ_FAILED.
     * Offsets come in any order. The main program is 0. */
    int (*read)(void *context, int program, size_t offset);
    /* The number of the program with this name, from 0 to 255 and always the same, or -1. No zero ends the name.
     * [subprograms] */
    int (*find)(void *context, const char *name, size_t length);
    /* A program's name, for errors. */
    const char *(*name)(void *context, int program);
    void *context;
} ubasic_reader;

/* ======== 2. The original's interface [original] ========
 *
 * One script in the classic dialect, which computes with `int`, in static memory and on one thread. It prints with
 * putchar and reads with getchar. An error is printed too, and ends the script.
 */

/* Gives up the last script and takes this one, whose text must stay where it is. All variables become 0. */
void ubasic_init(const char *program);
void ubasic_init_from(const ubasic_reader *reader);
#ifdef __AVR__
void ubasic_init_P(const char *program_in_flash);
#endif

/* On an AVR or a Cortex-M you may define these, to be used in place of putchar and getchar. */
#if defined(__AVR__) || (defined(__arm__) && !defined(__unix__))
int ubasic_putchar(int byte);
int ubasic_getchar(void);
#endif

/* Runs one line. */
void ubasic_run(void);

/* Whether the script has ended or failed, or there is none. */
int ubasic_finished(void);

/* The number of the error that has ended the script, or 0. */
int ubasic_failed(void);

/* Ends the script. Within a word, this and ubasic_init take effect after the line. */
void ubasic_break(void);

/* The variables a to z are numbered 0 to 25; any other reads as 0. While a line runs, only a word can reach them. */
int ubasic_get_variable(int number);
void ubasic_set_variable(int number, int value);

/* Like ubasic_init, with what `peek address, variable` and `poke address, value` call. [peek-poke] */
#ifndef VARIABLE_TYPE
#define VARIABLE_TYPE int
#endif
typedef int (*peek_func)(int address);
typedef void (*poke_func)(int address, int value);
void ubasic_init_peek_poke(const char *program, peek_func peek, poke_func poke);

/* ======== 3. Handles [handles] ========
 *
 * A handle lives in memory that you lend, and holds one script at a time. Any number can run side by side, each on one
 * thread at a time. While a handle runs, its own words and callbacks get UBASIC_WRONG_STATE from it.
 */
typedef struct ubasic_script ubasic_script;

enum { UBASIC_CLASSIC = 0, UBASIC_TINY = 1, UBASIC_PAHL = 2, UBASIC_MODERN = 3 };
enum { UBASIC_I16 = 1, UBASIC_I32 = 2, UBASIC_F32 = 3, UBASIC_I64 = 4, UBASIC_F64 = 5 };

/* docs/embedding.md says what each is for. */
typedef struct {
    unsigned gosub_depth, for_depth, call_depth, variables, nesting, string_length, text_space, line_space, line_cache;
} ubasic_limits;

/* Start from all zeros, which is the default of each. */
typedef struct {
    /* For the two callbacks, and for ubasic_context. */
    void *context;
    /* Takes what the script prints, and gives 0 if it could. By default that goes to stdout, and on a chip nowhere. */
    int (*output)(void *context, const char *bytes, size_t length);
    /* Gives the next byte for `input`, or a negative number at the end. By default the script stops with
     * UBASIC_NEEDS_INPUT. */
    int (*input)(void *context);
    /* What `peek` and `poke` reach in the classic and tiny dialects. [peek-poke] */
    void *window;
    size_t window_size;
    /* Where the random numbers start. */
    unsigned long seed;
    /* A script that starts with `option modern` is modern all the same. */
    int dialect;
    /* By default an image's own, f64 for modern, f32 for pahl, and else `int`. A chip's build has those it asks for. */
    int number;
    /* Whether a terminal shows the user's Enter. If not, and in a modern script, `input` prints a line end after each
     * answer. */
    bool terminal_echoes;
    ubasic_limits limits;
} ubasic_options;

/* Declares bytes that are aligned for a handle, as those of malloc are: `static UBASIC_MEMORY(memory, 16384);`. */
#define UBASIC_MEMORY(name, size) unsigned char name[size] __attribute__((aligned(8)))

/* The least memory that a handle with these options, or with null, opens in; or 0 if they are bad. A script's code,
 * arrays and strings need more, and streaming needs its line_space. */
size_t ubasic_memory_needed(const ubasic_options *options);

/* Makes a handle in `memory`, which must stay where it is until ubasic_close. `options` are copied, and may be null. */
int ubasic_open(ubasic_script **script, void *memory, size_t size, const ubasic_options *options);

/* Gives the memory back. A modern script also has some on the heap, which this frees. */
int ubasic_close(ubasic_script *script);

/* Each of these gives up the handle's last script and takes a new one, which must stay where it is.
 *   compile: finds every mistake now, and runs fastest. [compiler]
 *   stream:  compiles each line when it is reached, so the text may be larger than the memory. [streaming]
 *   load:    checks an image from `ubasic compile`, and runs it in place. [images, or procedures for a modern one]
 * A modern text is compiled at once, on the heap, and its data there are limited to the size of the handle's memory. */
int ubasic_compile(ubasic_script *script, const char *text);
int ubasic_stream(ubasic_script *script, const char *text);
int ubasic_load(ubasic_script *script, const void *image, size_t size);
int ubasic_compile_from(ubasic_script *script, const ubasic_reader *reader);
int ubasic_stream_from(ubasic_script *script, const ubasic_reader *reader);
int ubasic_load_from(ubasic_script *script, const ubasic_reader *reader);
#ifdef __AVR__
int ubasic_compile_P(ubasic_script *script, const char *text_in_flash);
int ubasic_stream_P(ubasic_script *script, const char *text_in_flash);
int ubasic_load_P(ubasic_script *script, const void *image_in_flash, size_t size);
#endif

/* Sends the manifest of this host to the output, from which `ubasic compile --host` makes images that use its words. */
int ubasic_print_manifest(ubasic_script *script);

/* Runs until the script stops or has spent `fuel`, of which a statement takes a few units, and gives one of the four
 * positive codes. A script that has ended or failed gives the same again. */
int ubasic_resume(ubasic_script *script, size_t fuel);

/* The same for one line, or for one statement of a modern text. */
int ubasic_step(ubasic_script *script);

/* Answers UBASIC_NEEDS_INPUT with a line, without its line end. */
int ubasic_input(ubasic_script *script, const char *line);

/* How long the script wants to sleep, after UBASIC_SLEEPING. */
int ubasic_get_sleep(ubasic_script *script, unsigned long *millis);

/* Variables are "a" to "z" and "a$" to "z$", or the globals of a modern text; a modern image has no names. An unknown
 * name is error 20, the wrong type 22, and a number that does not fit 28. None of these harms the script. */
int ubasic_get_integer(ubasic_script *script, const char *name, long *value);
int ubasic_set_integer(ubasic_script *script, const char *name, long value);
int ubasic_get_real(ubasic_script *script, const char *name, double *value); /* [float] */
int ubasic_set_real(ubasic_script *script, const char *name, double value);
int ubasic_set_string(ubasic_script *script, const char *name, const char *text); /* [strings] */

/* Copies a string with a zero after it. If the buffer is too small, it gets the start. */
int ubasic_get_string(ubasic_script *script, const char *name, char *buffer, size_t size);

/* The elements of an array, in place and of the script's number type, until the next call with this handle. There are
 * none before its `dim`. [arrays] */
int ubasic_get_array(ubasic_script *script, const char *name, void **elements, size_t *count);

/* An argument or a result of a procedure. A result that is a number is in `real`, and if it is whole and fits, in
 * `integer`. */
enum { UBASIC_NOTHING = 0, UBASIC_INTEGER = 1, UBASIC_REAL = 2, UBASIC_STRING = 3 };
typedef struct {
    int type;
    long integer;
    double real;
    const char *string;
} ubasic_value;

static inline ubasic_value ubasic_integer(long integer);
static inline ubasic_value ubasic_real(double real);
static inline ubasic_value ubasic_string(const char *string);

/* Runs a `sub` or a `function` of a modern text to its end, and before that the main program if it has not started.
 * Past `fuel` it is error 44, and it can neither sleep nor ask for input. After any error the script can be called
 * again. `result` may be null; a string in it lasts until the next ubasic_call, or until the script is given up.
 * [modern] */
int ubasic_call(ubasic_script *script, const char *name, const ubasic_value *arguments, size_t count, size_t fuel,
                ubasic_value *result);

/* What is not known is 0, and -1 for `basic_line`. */
typedef struct {
    int number;      /* docs/language.md lists them */
    long line;       /* of the text, counted from 1 */
    long column;     /* counted from 1 */
    long basic_line; /* the number that the line starts with */
} ubasic_error;

/* These three tell of the handle's last UBASIC_FAILED. Without one since it took its script, they give
 * UBASIC_WRONG_STATE. */
int ubasic_get_error(ubasic_script *script, ubasic_error *error);

/* What went wrong, such as "division by zero", copied as by ubasic_get_string. [error-texts] */
int ubasic_get_error_text(ubasic_script *script, char *buffer, size_t size);

/* Sends the whole error to the output: on a chip in one line, and for a modern text with its line shown. */
int ubasic_print_error(ubasic_script *script);

#ifdef __cplusplus
}
#endif

#include "ubasic_private.h"

#endif
