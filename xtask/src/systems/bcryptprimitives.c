/* Rust's standard library needs this function of Windows 10, which Wine 8 lacks. */

#include <stddef.h>

/* RtlGenRandom, in advapi32.dll. */
unsigned char SystemFunction036(void *bytes, unsigned long count);

int ProcessPrng(void *bytes, size_t count) { return SystemFunction036(bytes, (unsigned long)count); }
