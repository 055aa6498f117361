//! Runs `main.bas` from an SD card on an ATmega1284P, whenever a card is put in. It prints at 9600 baud.
//!
//!     cargo +nightly build --release
//!     avrdude -p m1284p -c usbasp -U flash:w:target/avr-none/release/sd-card.elf:e
//!
//! It needs these fuses: a 16 MHz crystal at full swing, a reset below 4.3 V, no JTAG on port C, and the EEPROM kept when
//! it is flashed. With the low-power oscillator, what comes in on RXD can disturb the crystal on the pin beside it.
//!
//!     avrdude -p m1284p -c usbasp -B 10 -U lfuse:w:0xf7:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m
//!
//! The card's CS, DI, DO and CLK go to PB4 to PB7, through a level shifter: it takes only 3.3 V. Its first partition must be
//! FAT16 or FAT32. The folder `card` has scripts to try.

#![no_std]
#![no_main]

mod bus;

use embedded_sdmmc::{
    Block, BlockDevice, BlockIdx, SdCard, TimeSource, Timestamp, VolumeIdx, VolumeManager, sdcard::spi::AcquireOpts,
};
use ubasic::{Builder, Card, Error, ErrorKind, Limits, Status};
use ubasic_avr::{
    Access, Hardware,
    atmega1284p::{Atmega, Clock, Eeprom, Serial, pac},
};

use crate::bus::{Bus, Delay};

const CPU_HERTZ: u32 = 16_000_000;
/// The UART and the card have the other pins.
const ACCESS: Access =
    Access::NONE.port('a').pins('b', 0b1111).port('c').pins('d', 0b1111_1100).adc(0xff).eeprom(0..4096);
const LIMITS: Limits = Limits::CHIP.gosub_depth(10).for_depth(10).nesting(10).line_space(600).line_cache(16);
const MEMORY: usize = 8192;

ubasic_avr::words!(Hardware<Atmega>);
ubasic_avr::reserve_stack!(MEMORY + 5000);

/// Nothing is written, so no file needs the time.
struct NoTime;

impl TimeSource for NoTime {
    fn get_timestamp(&self) -> Timestamp {
        Timestamp::from_fat(0, 0)
    }
}

/// With three handles for folders, and four for files.
type Volumes<'a> = VolumeManager<SdCard<Bus<'a>, Delay>, NoTime, 3, 4, 1>;

struct Computer {
    hardware: Hardware<Atmega>,
    serial: Serial,
    clock: Clock,
}

#[avr_device::entry]
fn main() -> ! {
    let Some(chip) = pac::Peripherals::take() else { halt() };
    let eeprom = Eeprom::new(chip.EEPROM);
    let board =
        Atmega { porta: chip.PORTA, portb: chip.PORTB, portc: chip.PORTC, portd: chip.PORTD, adc: chip.ADC, eeprom };
    let (serial, clock) = (Serial::new(chip.USART0, CPU_HERTZ, 9600), Clock::new(chip.TC0, CPU_HERTZ));
    let mut computer = Computer { hardware: Hardware::new(board, ACCESS), serial, clock };
    let mut has_complained = false;
    loop {
        let options = AcquireOpts { acquire_retries: 1, ..AcquireOpts::default() };
        let card = SdCard::new_with_options(Bus::wake(&chip.SPI, &mut computer.hardware.board), Delay, options);
        if card.get_card_type().is_none() {
            if !core::mem::replace(&mut has_complained, true) {
                _ = Error::from(ErrorKind::NoDevice).write_terse(&mut computer.serial);
            }
            continue;
        }
        card.spi(Bus::speed_up);
        let volumes = VolumeManager::new_with_limits(card, NoTime, 0);
        if let Err(error) = computer.run(&volumes, &mut [0; MEMORY]) {
            _ = error.write_terse(&mut computer.serial);
        }
        has_complained = true;
        while volumes.device(|card| card.read(&mut [Block::new()], BlockIdx(0)).is_ok()) {
            computer.clock.sleep(200);
        }
    }
}

impl Computer {
    /// Each line is read when it is reached, so a script may be larger than the RAM.
    fn run(&mut self, volumes: &Volumes<'_>, memory: &mut [u8]) -> Result<(), Error> {
        let root = volumes.open_raw_volume(VolumeIdx(0)).and_then(|volume| volumes.open_root_dir(volume));
        let card = Card::new(volumes, root.map_err(|_| ErrorKind::ReadFailed)?, "main.bas")?;
        let builder = Builder::<i16>::with_state(&mut self.hardware).limits(LIMITS).entropy(ubasic_avr::entropy);
        let mut script = builder.stream(card, memory)?;
        loop {
            match script.run(&mut self.serial, 1000)? {
                Status::Finished => return Ok(()),
                Status::Sleeping { millis } => self.clock.sleep(millis),
                Status::NeedsInput => _ = script.read_input(&mut self.serial),
                _ => {}
            }
        }
    }
}

fn halt() -> ! {
    loop {
        avr_device::asm::sleep();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}
