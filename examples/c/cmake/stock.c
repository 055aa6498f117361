/* What scripts may know of the shop. Nothing else names this file's functions. */
#include <string.h>
#include <ubasic.h>

static const double tax = 0.25;
UBASIC_VAR(tax);

static double list_price(const char *article, ubasic_caller *caller) {
    if (strcmp(article, "pears") == 0) {
        return 0.5;
    } else if (strcmp(article, "melons") == 0) {
        return 3;
    }
    ubasic_fail(caller, 0, "the shop has only pears and melons");
    return 0;
}
UBASIC_CALL(list_price, double, const char *, ubasic_caller *);
