/* What a vendor's start-up code does, and the debugger's console. */
#include <string.h>

extern char data_start[], data_end[], data_in_flash[], bss_start[], bss_end[], stack_top[];

int main(void);

static void semihost(int operation, const void *parameter) {
    register int r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = parameter;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

int putchar(int byte) {
    const char character = (char)byte;
    semihost(0x03, &character);
    return byte;
}

void reset(void) {
    memcpy(data_start, data_in_flash, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    /* The program has ended, or has failed. */
    semihost(0x18, main() == 0 ? (void *)0x20026 : (void *)0x20023);
}

__attribute__((used, section(".vectors"))) static const struct {
    char *stack;
    void (*reset)(void);
} vectors = {stack_top, reset};
