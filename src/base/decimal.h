/* Decimal numbers as text. Both directions need the "C" locale, which the programs never leave. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include <stdbool.h>
#include <stddef.h>

enum { DECIMAL_SIZE = 32 };

/* Reads the number that `text` starts with, and returns its length: 0 if there is none, or if it
   overflows or vanishes in a double. Hexadecimal, "inf" and "nan" are not numbers. */
size_t decimal_scan(const char *text, double *value);

/* True if the whole text is one such number. */
bool decimal_parse(const char *text, double *value);

/* Writes as few digits as read back exactly, and returns `text`. */
char *decimal_format(double value, char text[DECIMAL_SIZE]);

/* A number as reports show it, such as 2.041241e-3 for seven digits. */
typedef struct {
    char text[DECIMAL_SIZE];
} figure;
figure decimal_figure(double value, int digits);

/* The positive value, cut off after so many significant digits. */
double decimal_round_down(double value, int digits);

/* The same as a user would type it, such as 0.48 or 7.1e-5, with no zeros at the end. */
figure decimal_plain(double value, int digits);

#endif
