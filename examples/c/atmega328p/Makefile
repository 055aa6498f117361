# Firmware in C for an ATmega328P at 16 MHz, such as an Uno's. To copy this folder out, point UBASIC at your checkout.
UBASIC   ?= ../../..
MCU      ?= atmega328p
FEATURES ?= original,classic,error-texts
PORT     ?= /dev/ttyACM0
BUILD    ?= build

CC      = avr-gcc
CFLAGS  = -mmcu=$(MCU) -DF_CPU=16000000UL -std=c99 -Os -Wall -Wextra -ffunction-sections -fdata-sections -I$(BUILD)/ubasic
# The library has every function of the header, and --gc-sections keeps only those that are called.
LDFLAGS = -mrelax -Wl,--gc-sections
LIBRARY = $(BUILD)/ubasic/libubasic_c.a

$(BUILD)/firmware.elf: main.c $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BUILD)/ubasic/ubasic.x

# Cargo knows whether there is anything to do, and an unchanged library is left as it is.
$(LIBRARY): FORCE
	cd $(UBASIC) && cargo xtask c-library $(MCU) $(FEATURES) --output $(abspath $(@D))

flash: $(BUILD)/firmware.elf
	avrdude -p $(MCU) -c arduino -P $(PORT) -U flash:w:$<:e

clean:
	rm -rf $(BUILD)

.PHONY: flash clean FORCE
