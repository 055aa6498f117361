# Firmware in C for a Cortex-M0, which `make run` starts under QEMU. To copy this folder out, point UBASIC at your checkout.
UBASIC   ?= ../../..
FEATURES ?= handles,classic,suspend,state,error-texts
BUILD    ?= build

CC      = arm-none-eabi-gcc
CFLAGS  = -mcpu=cortex-m0 -mthumb -std=c99 -Os -Wall -Wextra -ffunction-sections -fdata-sections -I$(BUILD)/ubasic
LDFLAGS = -nostartfiles -Wl,--gc-sections,-z,noexecstack -Tmicrobit.ld
LIBRARY = $(BUILD)/ubasic/libubasic_c.a

$(BUILD)/firmware.elf: main.c start.c $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BUILD)/ubasic/ubasic.x

# Cargo knows whether there is anything to do, and an unchanged library is left as it is.
$(LIBRARY): FORCE
	cd $(UBASIC) && cargo xtask c-library cortex-m0 $(FEATURES) --output $(abspath $(@D))

run: $(BUILD)/firmware.elf
	qemu-system-arm -M microbit -nographic -semihosting-config enable=on,target=native -kernel $<

clean:
	rm -rf $(BUILD)

.PHONY: run clean FORCE
