#include "base/decimal.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t decimal_scan(const char *text, double *value)
{
    const char *digits = text + (*text == '+' || *text == '-');
    if (*digits == '\0' || !strchr("0123456789.", *digits))
        return 0;
    char *end = NULL;
    errno = 0;
    *value = strtod(text, &end);
    const size_t length = (size_t)(end - text);
    const bool hexadecimal = memchr(text, 'x', length) || memchr(text, 'X', length);
    const bool out_of_range = errno == ERANGE && (*value == 0 || isinf(*value));
    return hexadecimal || out_of_range ? 0 : length;
}

bool decimal_parse(const char *text, double *value)
{
    const size_t length = decimal_scan(text, value);
    return length > 0 && text[length] == '\0';
}

char *decimal_format(double value, char text[DECIMAL_SIZE])
{
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, DECIMAL_SIZE, "%.*g", digits, value + 0.0); /* -0 + 0 is 0 */
        if (strtod(text, NULL) == value)
            break;
    }
    return text;
}

figure decimal_figure(double value, int digits)
{
    figure shown;
    snprintf(shown.text, sizeof shown.text, "%.*e", digits - 1, value);
    char *exponent = strchr(shown.text, 'e');
    if (exponent)
        snprintf(exponent, 8, "e%d", (int)(short)strtol(exponent + 1, NULL, 10));
    return shown;
}

double decimal_round_down(double value, int digits)
{
    const double nearest = strtod(decimal_figure(value, digits).text, NULL);
    if (nearest <= value)
        return nearest;
    const double unit = pow(10, floor(log10(value)) + 1 - digits);
    return strtod(decimal_figure(nearest - unit, digits).text, NULL);
}

figure decimal_plain(double value, int digits)
{
    figure shown = decimal_figure(value, digits);
    if (fabs(value) >= 0.001 && fabs(value) < 1e4) {
        snprintf(shown.text, sizeof shown.text, "%.15g", strtod(shown.text, NULL));
        return shown;
    }
    const char *exponent = strchr(shown.text, 'e');
    int kept = exponent ? (int)(exponent - shown.text) : 0;
    while (kept > 1 && strchr("0.", shown.text[kept - 1]))
        kept--;
    figure trimmed;
    snprintf(trimmed.text, sizeof trimmed.text, "%.*s%s", kept, shown.text,
             value == 0 ? ""
             : exponent ? exponent
                        : shown.text);
    return trimmed;
}
