//! The store in NOR flash.

use std::{collections::BTreeMap, fs, ops::Range, path::Path};

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use ubasic::{
    ErrorKind,
    store::{DATA_AREA, LONGEST_NAME, NorStore, Store},
};

/// What a cut leaves of the word or the sector that was being changed.
#[derive(Clone, Copy, Debug)]
enum Tear {
    Untouched,
    SomeBits,
    /// A sector is programmed to zeros before it is erased, so a part of it can hold anything.
    Garbage,
    /// Its error correction fails, and so does each read of it.
    Unreadable,
    /// It reads as erased, and yet refuses a write.
    Hidden,
    Done,
}

/// It has error correction, so a word may be written once. The power fails after `power` words and sectors.
#[derive(Clone, Debug)]
struct Nor<const READ: usize, const WRITE: usize, const ERASE: usize> {
    bytes: Vec<u8>,
    is_written: Vec<bool>,
    /// The words that are `Unreadable` or `Hidden`.
    torn: BTreeMap<usize, Tear>,
    /// How many reads there have been, and those that fail whatever they ask for.
    reads: usize,
    outage: Range<usize>,
    erases: Vec<u32>,
    power: usize,
    tear: Tear,
    random: fastrand::Rng,
    /// A byte that stays erased.
    worn: Option<usize>,
}

type Usual = Nor<1, 4, 256>;

impl<const READ: usize, const WRITE: usize, const ERASE: usize> Nor<READ, WRITE, ERASE> {
    fn holding(bytes: Vec<u8>) -> Self {
        Self {
            is_written: bytes.chunks(WRITE).map(|word| word != [0xff; WRITE]).collect(),
            torn: BTreeMap::new(),
            reads: 0,
            outage: 0..0,
            erases: vec![0; bytes.len() / ERASE],
            bytes,
            power: usize::MAX,
            tear: Tear::Done,
            random: fastrand::Rng::with_seed(1),
            worn: None,
        }
    }

    fn erased(sectors: usize) -> Self {
        Self::holding(vec![0xff; sectors * ERASE])
    }

    fn store(&mut self) -> NorStore<&mut Self> {
        let end = self.bytes.len() as u32;
        NorStore::new(self, 0..end).unwrap()
    }

    /// How the next step goes, and whether the power lasts beyond it.
    fn step(&mut self) -> (Tear, Result<(), NorFlashErrorKind>) {
        match self.power.checked_sub(1) {
            Some(left) => {
                self.power = left;
                (Tear::Done, Ok(()))
            }
            None => (std::mem::replace(&mut self.tear, Tear::Untouched), Err(NorFlashErrorKind::Other)),
        }
    }
}

impl<const READ: usize, const WRITE: usize, const ERASE: usize> ErrorType for Nor<READ, WRITE, ERASE> {
    type Error = NorFlashErrorKind;
}

impl<const READ: usize, const WRITE: usize, const ERASE: usize> ReadNorFlash for Nor<READ, WRITE, ERASE> {
    const READ_SIZE: usize = READ;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        nor_flash::check_read(self, offset, bytes.len()).unwrap();
        self.reads += 1;
        let mut words = self.torn.range(offset as usize / WRITE..(offset as usize + bytes.len()).div_ceil(WRITE));
        if words.any(|(_, tear)| matches!(tear, Tear::Unreadable)) || self.outage.contains(&self.reads) {
            return Err(NorFlashErrorKind::Other);
        }
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl<const READ: usize, const WRITE: usize, const ERASE: usize> NorFlash for Nor<READ, WRITE, ERASE> {
    const WRITE_SIZE: usize = WRITE;
    const ERASE_SIZE: usize = ERASE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to).unwrap();
        for sector in from as usize / ERASE..to as usize / ERASE {
            let ((tear, outcome), spared) = (self.step(), self.random.usize(..2) * ERASE / 2);
            for (index, byte) in self.bytes[sector * ERASE..][..ERASE].iter_mut().enumerate() {
                *byte = match tear {
                    Tear::SomeBits if index >= spared => *byte | self.random.u8(..),
                    Tear::Garbage if index >= spared => self.random.u8(..),
                    Tear::Done => 0xff,
                    _ => *byte,
                };
            }
            let words = sector * ERASE / WRITE..(sector + 1) * ERASE / WRITE;
            match tear {
                Tear::Done => {
                    self.torn.retain(|word, _| !words.contains(word));
                    self.is_written[words].fill(false);
                }
                Tear::Unreadable => self.torn.extend(words.skip(spared / WRITE).map(|word| (word, tear))),
                _ => {}
            }
            self.erases[sector] += 1;
            outcome?;
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        assert!(bytes.as_ptr().addr().is_multiple_of(4));
        for (word, bytes) in (offset as usize / WRITE..).zip(bytes.chunks(WRITE)) {
            assert!(!self.is_written[word], "the word at {} is written twice", word * WRITE);
            if self.torn.contains_key(&word) {
                return Err(NorFlashErrorKind::Other);
            }
            let (tear, outcome) = self.step();
            self.torn.extend(matches!(tear, Tear::Unreadable | Tear::Hidden).then_some((word, tear)));
            for (address, byte) in (word * WRITE..).zip(bytes).filter(|&(address, _)| self.worn != Some(address)) {
                self.bytes[address] &= match tear {
                    Tear::Untouched | Tear::Hidden => 0xff,
                    Tear::SomeBits | Tear::Garbage | Tear::Unreadable => byte | self.random.u8(..),
                    Tear::Done => *byte,
                };
            }
            self.is_written[word] = outcome.is_ok() || self.bytes[word * WRITE..][..WRITE] != [0xff; WRITE];
            outcome?;
        }
        Ok(())
    }
}

/// How much of each data area the tests use.
const USED: usize = 264;

#[derive(Clone, Debug, Default, PartialEq)]
struct Model {
    programs: BTreeMap<u8, (Vec<u8>, Vec<u8>)>,
    /// Only the areas that are not blank.
    data: BTreeMap<u8, Vec<u8>>,
    autostart: Option<u8>,
}

#[derive(Debug)]
enum Step {
    Save(&'static [u8], Vec<u8>),
    Remove(u8),
    Autostart(Option<u8>),
    Write(u8, usize, Vec<u8>),
}

impl Step {
    fn random(random: &mut fastrand::Rng, model: &Model) -> Self {
        let (stored, len) = (random.choice(model.programs.keys().copied()), random.usize(..48));
        let bytes: Vec<u8> = (0..len).map(|_| if len % 3 == 0 { 0xff } else { random.u8(..) }).collect();
        match (random.u8(..10), stored) {
            (0, Some(number)) => Self::Remove(number),
            (1, _) if stored != model.autostart => Self::Autostart(stored),
            (2, _) => Self::Autostart(None),
            (3..6, _) => Self::Write(
                stored.unwrap_or(0),
                random.usize(..20) + if stored.unwrap_or(0) == 0 { USED - 36 } else { 0 },
                bytes[..len / 3].to_vec(),
            ),
            _ => Self::Save([&b""[..], b"a", b"pump"][random.usize(..3)], bytes),
        }
    }

    fn take(&self, store: &mut dyn Store) -> Result<(), ErrorKind> {
        match self {
            Self::Save(name, text) => store.save(name, text).map(drop),
            Self::Remove(number) => store.remove(*number),
            Self::Autostart(number) => store.set_autostart(*number),
            Self::Write(number, offset, bytes) => store.write_data(*number, *offset, bytes),
        }
    }
}

impl Model {
    fn of(store: &mut dyn Store) -> Self {
        let mut model = Self { autostart: store.autostart().unwrap(), ..Self::default() };
        for number in 0..=store.highest().unwrap() {
            if let Ok(name) = store.name(number, &mut [0; LONGEST_NAME]) {
                let mut text = vec![0; store.size(number).unwrap()];
                store.load(number, &mut text).unwrap();
                model.programs.insert(number, (name.to_vec(), text));
            }
            if number == 0 || model.programs.contains_key(&number) {
                let mut data = vec![0; USED];
                store.read_data(number, 0, &mut data).unwrap();
                model.write(number, 0, &data);
            }
        }
        model
    }

    fn write(&mut self, number: u8, offset: usize, bytes: &[u8]) {
        self.data.entry(number).or_insert(vec![0xff; USED])[offset..][..bytes.len()].copy_from_slice(bytes);
        self.data.retain(|_, area| *area != [0xff; USED]);
    }

    fn after(mut self, step: &Step) -> Self {
        match step {
            Step::Save(name, text) => {
                let known = self.programs.iter().find(|(_, (known, _))| known == name).map(|(&number, _)| number);
                let vacant = (u8::from(!name.is_empty())..).find(|number| !self.programs.contains_key(number));
                self.programs.insert(known.or(vacant).unwrap(), (name.to_vec(), text.clone()));
            }
            Step::Remove(number) => {
                self.programs.remove(number);
                self.data.remove(number);
                self.autostart.take_if(|first| first == number);
            }
            Step::Autostart(number) => self.autostart = *number,
            Step::Write(number, offset, bytes) => self.write(*number, *offset, bytes),
        }
        self
    }
}

/// Cuts `step` off at each of its words and sectors, and gives the flash that each cut leaves.
fn cuts<const R: usize, const W: usize, const E: usize>(flash: &Nor<R, W, E>, step: &Step) -> Vec<Nor<R, W, E>> {
    let (old, mut whole) = (Model::of(&mut flash.clone().store()), flash.clone());
    step.take(&mut whole.store()).unwrap();
    let new = old.clone().after(step);
    assert_eq!(Model::of(&mut whole.store()), new);
    let tears = [Tear::Untouched, Tear::SomeBits, Tear::Garbage, Tear::Unreadable, Tear::Hidden, Tear::Done];
    let cut = |(power, tear)| {
        let mut flash = Nor { power, tear, random: fastrand::Rng::with_seed(power as u64), ..flash.clone() };
        assert_eq!(step.take(&mut flash.store()), Err(ErrorKind::OutputFailed));
        flash.power = usize::MAX;
        let found = Model::of(&mut flash.store());
        assert!(found == old || found == new, "{step:?}, cut at {power} with {tear:?}: {found:?}");
        flash
    };
    (0..flash.power - whole.power).flat_map(|power| tears.map(|tear| (power, tear))).map(cut).collect()
}

fn survives_cuts<const R: usize, const W: usize, const E: usize>(sectors: usize, rounds: u32) {
    let (mut random, mut flash) = (fastrand::Rng::with_seed(W as u64), Nor::<R, W, E>::erased(sectors));
    for round in 0..rounds {
        let step = Step::random(&mut random, &Model::of(&mut flash.store()));
        let mut left = cuts(&flash, &step);
        for flash in left.iter_mut().step_by(11) {
            let (mut flash, next) = (flash.clone(), Step::Save(b"next", vec![1]));
            let wanted = Model::of(&mut flash.store()).after(&next);
            next.take(&mut flash.store()).unwrap();
            assert_eq!(Model::of(&mut flash.store()), wanted);
        }
        // At times life goes on from a cut, so that the next one hits the recovery.
        match random.choice(left).filter(|_| round % 4 == 3) {
            Some(cut) => flash = cut,
            None => step.take(&mut flash.store()).unwrap(),
        }
    }
    assert!(flash.erases.iter().all(|&count| count > 0), "{:?}", flash.erases);
}

#[test]
fn a_cut_at_any_write_or_erase_leaves_the_old_or_the_new() {
    survives_cuts::<1, 4, 128>(12, 150);
}

#[test]
fn so_it_does_with_other_sizes_of_word_and_sector() {
    survives_cuts::<1, 1, 768>(2, 40);
    survives_cuts::<8, 8, 768>(2, 80);
    survives_cuts::<4, 256, 1536>(4, 40);
}

#[test]
fn two_cuts_in_the_first_save_leave_a_store() {
    let step = Step::Save(b"a", vec![7; 5]);
    for flash in cuts(&Usual::erased(4), &step) {
        // Nothing shows that this header was begun, so after a second cut the other bank looks like someone else's.
        let is_hidden = matches!(flash.torn.get(&0), Some(Tear::Hidden));
        for mut flash in if is_hidden { vec![flash] } else { cuts(&flash, &step) } {
            assert_eq!(flash.store().save(b"a", b"x"), Ok(1));
        }
    }
}

#[test]
fn one_store_follows_its_own_changes_and_wears_all_sectors_alike() {
    let (mut random, mut flash, mut model) = (fastrand::Rng::with_seed(3), Usual::erased(34), Model::default());
    let mut store = NorStore::new(&mut flash, 256..33 * 256).unwrap();
    for _ in 0..1200 {
        let step = Step::random(&mut random, &model);
        step.take(&mut store).unwrap();
        model = model.after(&step);
        assert_eq!(Model::of(&mut store), model);
    }
    let [0, used @ .., 0] = &flash.erases[..] else { panic!("it has erased its neighbours") };
    let (least, most) = (used.iter().min().unwrap(), used.iter().max().unwrap());
    assert!(most - least <= 1 && (2..6).contains(most), "{used:?}");
}

#[test]
fn a_full_store_refuses_without_wear_and_can_still_replace_and_remove() {
    let mut flash = Usual::erased(4);
    flash.store().save(b"a", &[1; 400]).unwrap();
    flash.store().write_data(1, 0, &[2; 50]).unwrap();
    let before = flash.bytes.clone();
    assert_eq!(flash.store().save(b"b", &[3; 20]), Err(ErrorKind::StoreFull));
    assert_eq!(flash.store().write_data(1, 100, &[3]), Err(ErrorKind::StoreFull));
    assert_eq!(flash.store().write_data(1, DATA_AREA - 1, &[3, 3]), Err(ErrorKind::StoreFull));
    assert_eq!(flash.bytes, before);
    let steps =
        [Step::Save(b"a", vec![4; 400]), Step::Write(1, 0, vec![5; 50]), Step::Autostart(Some(1)), Step::Remove(1)];
    for step in steps {
        cuts(&flash, &step);
        step.take(&mut flash.store()).unwrap();
    }
    assert_eq!(Model::of(&mut flash.store()), Model::default());
}

#[test]
fn the_thirty_third_program_is_refused() {
    let mut flash = Usual::erased(8);
    (0..32).for_each(|len| assert_eq!(flash.store().save(&vec![b'a'; len], b""), Ok(len as u8)));
    let mut flash = Usual::holding(flash.bytes);
    assert_eq!(flash.store().save(b"b", b""), Err(ErrorKind::StoreFull));
}

#[test]
fn a_passing_fault_of_the_bus_is_not_taken_for_a_torn_word() {
    let (mut whole, step) = (Usual::erased(4), Step::Save(b"b", vec![9; 150]));
    // Both banks have a header, and the step needs a move.
    (0..4).for_each(|byte| _ = whole.store().save(b"a", &[byte; 150]).unwrap());
    let old = Model::of(&mut whole.store());
    let (new, mut counted) = (old.clone().after(&step), Nor { reads: 0, ..whole.clone() });
    step.take(&mut counted.store()).unwrap();
    for (first, len) in (1..=counted.reads).flat_map(|first| [1, 2, 3, 4, 5, 40].map(|len| (first, len))) {
        let mut flash = Nor { reads: 0, outage: first..first + len, ..whole.clone() };
        let outcome = step.take(&mut flash.store());
        flash.outage = 0..0;
        let found = Model::of(&mut flash.store());
        assert!(found == new || found == old && outcome.is_err(), "{len} reads from {first}: {outcome:?}, {found:?}");
    }
}

#[test]
fn a_word_that_has_become_unreadable_costs_one_record() {
    let mut flash = Nor::<1, 8, 256>::erased(4);
    let steps = [Step::Save(b"a", vec![1; 9]), Step::Save(b"b", vec![2; 9]), Step::Write(0, 0, vec![3; 4])];
    steps.iter().for_each(|step| step.take(&mut flash.store()).unwrap());
    flash.torn.insert(7, Tear::Unreadable);
    let wanted = Model::default().after(&steps[0]).after(&steps[2]);
    assert_eq!(Model::of(&mut flash.store()), wanted);
    steps[1].take(&mut flash.store()).unwrap();
    assert_eq!(Model::of(&mut flash.store()), wanted.after(&steps[1]));
}

#[test]
fn a_worn_cell_loses_nothing() {
    let mut flash = Usual::erased(4);
    flash.store().save(b"a", &[1; 300]).unwrap();
    let old = Model::of(&mut flash.store());
    flash.worn = Some(600);
    assert_eq!(flash.store().save(b"a", &[2; 300]), Err(ErrorKind::OutputFailed));
    assert_eq!(Model::of(&mut flash.store()), old);
    // What cannot be appended goes to the other bank.
    flash.worn = Some(360);
    let step = Step::Save(b"a", vec![2; 50]);
    step.take(&mut flash.store()).unwrap();
    assert_eq!(Model::of(&mut flash.store()), old.after(&step));
}

#[test]
fn a_flipped_bit_costs_one_record_at_most() {
    let mut whole = Usual::erased(4);
    let steps = [Step::Save(b"a", vec![1; 7]), Step::Write(0, 0, vec![2; 4]), Step::Write(0, 4, vec![3; 4])];
    let steps = [&steps[0], &steps[1], &steps[2], &Step::Save(b"", vec![4; 8])];
    steps.iter().for_each(|step| step.take(&mut whole.store()).unwrap());
    for (lost, record) in [20..40, 40..56, 56..72, 72..92].into_iter().enumerate() {
        let others = steps.iter().enumerate().filter(|&(index, _)| index != lost);
        let wanted = others.fold(Model::default(), |model, (_, step)| model.after(step));
        for address in record {
            let mut flash = whole.clone();
            flash.bytes[address] ^= 2;
            assert_eq!(Model::of(&mut flash.store()), wanted);
            flash.store().write_data(0, 9, &[0xff]).unwrap();
            assert_eq!(Model::of(&mut flash.store()), wanted);
        }
    }
}

#[test]
fn other_data_and_other_sizes_are_refused_until_formatted() {
    let mut smaller = Usual::erased(4);
    smaller.store().save(b"a", b"x").unwrap();
    let mut newer = smaller.bytes.clone();
    newer[4] = 2;
    let sum = crc32fast::hash(&newer[..16]);
    newer[16..20].copy_from_slice(&sum.to_le_bytes());
    let device_store = [&[0xb5, 1, 0xff][..], &[0; 72], &[0xff; 949]].concat();
    let late = [vec![0xff; 1023], vec![0]].concat();
    for bytes in [vec![0; 1024], device_store, late, newer, [smaller.bytes, vec![0xff; 512]].concat()] {
        let mut flash = Usual::holding(bytes.clone());
        assert_eq!(flash.store().save(b"", b"x"), Err(ErrorKind::NotAStore));
        assert_eq!(flash.bytes, bytes);
        flash.store().format().unwrap();
        assert_eq!(flash.store().save(b"b", b"x"), Ok(1));
    }
}

#[test]
fn a_range_must_be_two_whole_sectors_of_the_flash() {
    #[allow(clippy::reversed_empty_ranges)]
    for range in [0..256, 1..513, 0..600, 0..2048, 512..0] {
        assert_eq!(NorStore::new(Usual::erased(4), range).err(), Some(ErrorKind::BadValue));
    }
}

/// The fixture is never written again: every release must open it, whatever the size of the flash's words.
#[test]
fn version_1_opens() {
    fn opens<const W: usize>(bytes: Vec<u8>) {
        let mut flash = Nor::<1, W, 256>::holding(bytes);
        let steps = [
            Step::Save(b"", b"10 print 0\n".to_vec()),
            Step::Save(b"Log", b"10 read A : read $1 : print A; : print $1\n".to_vec()),
            Step::Write(1, 0, b"\0\0\xac\x41ok\0".to_vec()),
            Step::Autostart(Some(1)),
        ];
        let wanted = steps.iter().fold(Model::default(), Model::after);
        assert_eq!(Model::of(&mut flash.store()), wanted);
        flash.store().save(b"new", b"x").unwrap();
        assert_eq!(Model::of(&mut flash.store()), wanted.after(&Step::Save(b"new", b"x".to_vec())));
    }
    let bytes = fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/nor-store-1.bin")).unwrap();
    opens::<4>(bytes.clone());
    opens::<16>(bytes);
}
