/* UART 0 of the MPS2, in 8N1. This is the part to write anew for another microcontroller. */
#ifndef UART_H
#define UART_H

#include <stdint.h>

void uart_start(uint32_t baud);
void uart_write(uint8_t byte);

/* Sleeps until a byte has come. */
uint8_t uart_read(void);

/* For the vector table. */
void uart_on_receive(void);

#endif
