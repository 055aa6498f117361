/* A shop whose prices a script decides: `shop prices.bas pears 12`. Its words are in stock.c. */
#include <stdio.h>
#include <stdlib.h>
#include <ubasic.h>

static int read_file(void *file, int program, size_t offset) {
    (void)program;
    if (ftell(file) != (long)offset && fseek(file, (long)offset, SEEK_SET) != 0) {
        return UBASIC_READ_FAILED;
    }
    int byte = fgetc(file);
    return byte != EOF ? byte : ferror(file) ? UBASIC_READ_FAILED : UBASIC_END;
}

static int show_price(ubasic_script *script, const ubasic_reader *reader, const char *article, long count) {
    ubasic_value arguments[] = {ubasic_string(article), ubasic_integer(count)}, price;
    /* A script that runs away is stopped after a million instructions. */
    if (ubasic_compile_from(script, reader) != UBASIC_OK ||
        ubasic_call(script, "price", arguments, 2, 1000000, &price) != UBASIC_OK) {
        ubasic_print_error(script);
        return EXIT_FAILURE;
    }
    printf("%ld %s cost %.2f\n", count, article, price.real);
    return EXIT_SUCCESS;
}

int main(int count, char **arguments) {
    static UBASIC_MEMORY(memory, 1 << 20);
    if (count != 4) {
        fputs("usage: shop SCRIPT ARTICLE COUNT\n", stderr);
        return EXIT_FAILURE;
    }
    FILE *file = fopen(arguments[1], "rb");
    if (file == NULL) {
        perror(arguments[1]);
        return EXIT_FAILURE;
    }
    ubasic_reader reader = {.read = read_file, .context = file};
    ubasic_options options = {.dialect = UBASIC_MODERN};
    ubasic_script *script;
    int status = EXIT_FAILURE;
    if (ubasic_open(&script, memory, sizeof memory, &options) == UBASIC_OK) {
        status = show_price(script, &reader, arguments[2], strtol(arguments[3], NULL, 10));
        ubasic_close(script);
    }
    fclose(file);
    return status;
}
