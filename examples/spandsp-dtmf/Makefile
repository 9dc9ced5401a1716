dtmf: dtmf.c
	$(CC) -std=gnu99 -O2 -Wall -Wextra -o $@ $< -lspandsp -lm
