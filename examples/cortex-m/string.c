#include "string.h"

#include <stdint.h>

void *memcpy(void *to, const void *from, size_t count) { return memmove(to, from, count); }

void *memmove(void *to, const void *from, size_t count)
{
    uint8_t *target = to;
    const uint8_t *source = from;
    int goes_upwards = (uintptr_t)to < (uintptr_t)from;
    for (size_t done = 0; done < count; done++) {
        size_t at = goes_upwards ? done : count - 1 - done;
        target[at] = source[at];
    }
    return to;
}

void *memset(void *to, int value, size_t count)
{
    uint8_t *target = to;
    for (size_t at = 0; at < count; at++)
        target[at] = (uint8_t)value;
    return to;
}

size_t strlen(const char *text)
{
    size_t length = 0;
    while (text[length] != '\0')
        length++;
    return length;
}

int strcmp(const char *left, const char *right) { return strncmp(left, right, SIZE_MAX); }

int strncmp(const char *left, const char *right, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        if (left[at] != right[at] || left[at] == '\0')
            return (uint8_t)left[at] - (uint8_t)right[at];
    }
    return 0;
}
