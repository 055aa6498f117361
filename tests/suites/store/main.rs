//! Program stores, on devices whose power fails and in a folder.

mod nor;

use std::{fs, path::Path};

use embedded_storage::{ReadStorage, Storage};
use ubasic::{
    ErrorKind,
    store::{DATA_AREA, DeviceStore, FolderStore, LONGEST_NAME, Store},
};

/// After `power` bytes it fails, and leaves `torn` in the byte that it was writing.
#[derive(Clone)]
struct Chip {
    bytes: Vec<u8>,
    power: usize,
    torn: Option<u8>,
}

fn chip(bytes: Vec<u8>) -> Chip {
    Chip { bytes, power: usize::MAX, torn: None }
}

impl ReadStorage for Chip {
    type Error = ();

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ()> {
        bytes.copy_from_slice(self.bytes.get(offset as usize..offset as usize + bytes.len()).ok_or(())?);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl Storage for Chip {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), ()> {
        for (address, &byte) in (offset as usize..).zip(bytes) {
            if self.power == 0 {
                self.bytes[address] = self.torn.take().unwrap_or(self.bytes[address]);
                return Err(());
            }
            (self.bytes[address], self.power) = (byte, self.power - 1);
        }
        Ok(())
    }
}

fn contents(store: &mut dyn Store) -> Vec<(u8, String, String)> {
    let program = |number| {
        let name = String::from_utf8(store.name(number, &mut [0; LONGEST_NAME]).ok()?.to_vec()).unwrap();
        let mut text = vec![0; store.size(number).unwrap()];
        store.load(number, &mut text).unwrap();
        Some((number, name, String::from_utf8(text).unwrap()))
    };
    (0..8).filter_map(program).collect()
}

#[test]
fn a_power_cut_after_any_byte_leaves_the_old_or_the_new() {
    let (mut random, mut device, mut cuts) = (fastrand::Rng::with_seed(6), chip(vec![0xff; 400]), 0);
    for round in 0..40 {
        let (name, text) = (["", "a", "pump"][random.usize(..3)], format!("{round:0$}", random.usize(1..50)));
        let is_removal = round % 7 == 6;
        let change = |store: &mut DeviceStore<Chip>| match store.find(name.as_bytes()) {
            Ok(number) if is_removal => store.remove(number),
            _ => store.save(name.as_bytes(), text.as_bytes()).map(drop),
        };
        let mut whole = DeviceStore::new(device.clone(), 5);
        let old = contents(&mut whole);
        change(&mut whole).unwrap();
        let (new, after) = (contents(&mut whole), whole.into_inner());
        assert_ne!(old, new);
        for (power, torn) in
            (0..device.power - after.power).flat_map(|power| [None, Some(0xff), Some(0)].map(|torn| (power, torn)))
        {
            let mut store = DeviceStore::new(Chip { power, torn, ..device.clone() }, 5);
            assert_eq!(change(&mut store), Err(ErrorKind::OutputFailed));
            let mut store = DeviceStore::new(chip(store.into_inner().bytes), 5);
            let found = contents(&mut store);
            assert!(found == old || found == new, "round {round}, cut after {power} bytes: {found:?}");
            store.save(b"next", b"x").unwrap();
            cuts += 1;
        }
        device = chip(after.bytes);
    }
    assert!(cuts > 3000);
    assert_eq!(device.bytes[..5], [0xff; 5]);
}

#[test]
fn a_full_device_keeps_the_old_program() {
    let mut store = DeviceStore::new(chip(vec![0xff; 200]), 0);
    store.save(b"", &[b'a'; 80]).unwrap();
    assert_eq!(store.save(b"", &[b'b'; 80]), Err(ErrorKind::StoreFull));
    assert_eq!(contents(&mut store), [(0, String::new(), "a".repeat(80))]);
}

#[test]
fn other_data_and_newer_versions_are_not_overwritten() {
    for start in [b"hello".as_slice(), b"\xb5\x02"] {
        let bytes = [start, &[0; 200]].concat();
        let mut store = DeviceStore::new(chip(bytes.clone()), 0);
        assert_eq!(store.save(b"", b"x"), Err(ErrorKind::NotAStore));
        assert_eq!(store.into_inner().bytes, bytes);
    }
}

#[test]
fn data_past_the_end_is_refused_whole() {
    let folder = tempfile::tempdir().unwrap();
    let mut device = DeviceStore::new(chip(vec![0xff; 128 << 10]), 0);
    for store in [&mut device as &mut dyn Store, &mut FolderStore::open(folder.path()).unwrap()] {
        let (number, mut bytes) = (store.save(b"log", b"x").unwrap(), [0; 4]);
        store.write_data(number, DATA_AREA - 2, b"ab").unwrap();
        assert_eq!(store.write_data(number, DATA_AREA - 3, b"wxyz"), Err(ErrorKind::StoreFull));
        store.save(b"LOG", b"changed").unwrap();
        store.read_data(number, DATA_AREA - 4, &mut bytes).unwrap();
        assert_eq!(&bytes, b"\xff\xffab");
    }
}

#[test]
fn names_stay_inside_the_folder() {
    let folder = tempfile::tempdir().unwrap();
    let mut store = FolderStore::open(folder.path()).unwrap();
    for name in ["../up", "a/b", "a\\b", ".hidden", "c:d"] {
        assert!(store.save(name.as_bytes(), b"x").is_err(), "{name}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_new_name_must_work_on_windows() {
    let folder = tempfile::tempdir().unwrap();
    let mut store = FolderStore::open(folder.path()).unwrap();
    for name in ["con", "NUL.bas", "aux.old", "com1", "LPT9", "a?", "a*", "a|b", "<a>", "a\"", "a.", "a ", "a..bas"] {
        assert_eq!(store.save(name.as_bytes(), b"x"), Err(ErrorKind::AccessDenied), "{name}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    for name in ["console", "com", "com10", "a.b", "and two"] {
        store.save(name.as_bytes(), b"x").unwrap();
    }
}

#[test]
#[cfg(unix)]
fn a_file_keeps_its_name_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (inside, outside) = (|name| folder.path().join(name), |name| elsewhere.path().join(name));
    [inside("con.bas"), outside("real.bas")].iter().for_each(|path| fs::write(path, "old").unwrap());
    fs::set_permissions(outside("real.bas"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real.bas", outside("middle")).unwrap();
    symlink(outside("middle"), inside("link.bas")).unwrap();
    symlink(outside("later.bas"), inside("dangling.bas")).unwrap();
    symlink("circle.bas", inside("circle.bas")).unwrap();
    let mut store = FolderStore::open(folder.path()).unwrap();
    for (name, file) in [("con", inside("con.bas")), ("link", outside("real.bas")), ("dangling", outside("later.bas"))]
    {
        store.save(name.as_bytes(), b"new").unwrap();
        assert_eq!(fs::read(file).unwrap(), b"new");
    }
    assert_eq!(store.save(b"circle", b"new"), Err(ErrorKind::OutputFailed));
    assert!(inside("link.bas").is_symlink() && inside("dangling.bas").is_symlink());
    assert_eq!(fs::metadata(outside("real.bas")).unwrap().permissions().mode() & 0o777, 0o750);
}

#[test]
fn threads_do_not_spoil_each_others_saves() {
    let folder = tempfile::tempdir().unwrap();
    let text = |thread: usize, round: usize| format!("{thread} {round} ").repeat(500);
    let save_often = |thread| {
        let (mut store, name) = (FolderStore::open(folder.path()).unwrap(), format!("p{}", 9 - thread));
        let numbers: Vec<u8> =
            (0..15).map(|round| store.save(name.as_bytes(), text(thread, round).as_bytes()).unwrap()).collect();
        assert!(!cfg!(unix) || numbers.iter().all(|&number| number == numbers[0]), "{numbers:?}");
    };
    std::thread::scope(|scope| (0..6).for_each(|thread| _ = scope.spawn(move || save_often(thread))));
    for thread in 0..6 {
        assert_eq!(fs::read_to_string(folder.path().join(format!("p{}.bas", 9 - thread))).unwrap(), text(thread, 14));
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 7);
}

#[test]
fn a_store_keeps_what_another_has_done_meanwhile() {
    let folder = tempfile::tempdir().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| FolderStore::open(folder.path()).unwrap());
    let (old, _) = (first.save(b"old", b"1").unwrap(), second.save(b"z", b"2").unwrap());
    second.set_autostart(Some(2)).unwrap();
    first.remove(old).unwrap();
    let mut store = FolderStore::open(folder.path()).unwrap();
    assert_eq!((contents(&mut store), store.autostart()), (vec![(2, "z".to_owned(), "2".to_owned())], Ok(Some(2))));
}

/// The fixtures are never written again: every release must open them.
#[test]
fn version_1_opens() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let mut device = DeviceStore::new(chip(fs::read(fixtures.join("device-store-1.bin")).unwrap()), 0);
    for store in [&mut device as &mut dyn Store, &mut FolderStore::open(fixtures.join("folder-store-1")).unwrap()] {
        let programs = [(0, "", "10 print 0\n"), (1, "Log", "10 read A : read $1 : print A; : print $1\n")];
        assert_eq!(contents(store), programs.map(|(number, name, text)| (number, name.to_owned(), text.to_owned())));
        assert_eq!(store.autostart(), Ok(Some(1)));
        let mut data = [0; 8];
        store.read_data(1, 0, &mut data).unwrap();
        assert_eq!(&data, b"\0\0\xac\x41ok\0\xff");
    }
}
