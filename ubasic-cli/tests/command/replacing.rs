//! Each command that replaces a file leaves it the same file to its users, and whole.

use std::fs;

use crate::Desk;

/// The command, its input, and the file that it replaces.
const WRITERS: [(&str, &str, &str); 5] = [
    ("fmt a.bas", "", "a.bas"),
    ("shell --store .", "10 print 2\nsave \"a\"\n", "a.bas"),
    ("shell a.bas", "10 print 2\nsave\n", "a.bas"),
    ("compile a.bas -o a.ubc", "", "a.ubc"),
    ("run poke.bas --eeprom a.bin", "", "a.bin"),
];

fn desk() -> Desk {
    Desk::with(&[("a.bas", "10 PRINT    1\n"), ("poke.bas", "epoke(0) = 1"), ("a.ubc", ""), ("a.bin", "")])
}

/// Those that a write makes for a moment.
fn leftovers(desk: &Desk) -> Vec<String> {
    let names = desk.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.contains("ubasic-new")).collect()
}

#[test]
fn hard_links_stay_one_file() {
    for (command, input, name) in WRITERS {
        let desk = desk();
        fs::hard_link(desk.path(name), desk.path("twin")).unwrap();
        let old = desk.get(name);
        assert_eq!(desk.typing(command, input).status, 0, "{command}");
        assert!(desk.get(name) != old && desk.get("twin") == desk.get(name), "{command}");
        assert_eq!(leftovers(&desk), [""; 0]);
    }
}

#[cfg(unix)]
mod unix {
    use std::{
        os::unix::{
            fs::{MetadataExt, PermissionsExt, chown, symlink},
            process::CommandExt,
        },
        process::Command,
    };

    use super::*;

    fn identity(desk: &Desk, name: &str) -> (u32, u32, u32) {
        fs::metadata(desk.path(name)).map(|file| (file.uid(), file.gid(), file.mode() & 0o7777)).unwrap()
    }

    /// Only root can give a file away. Others test with their own.
    fn give_away(desk: &Desk, name: &str, mode: u32) -> bool {
        let is_root = chown(desk.path(name), Some(1234), Some(5678)).is_ok();
        fs::set_permissions(desk.path(name), PermissionsExt::from_mode(mode)).unwrap();
        is_root
    }

    #[test]
    fn the_owner_the_group_the_mode_and_a_symbolic_link_stay() {
        for ((command, input, name), has_twin) in
            WRITERS.into_iter().flat_map(|writer| [(writer, false), (writer, true)])
        {
            let desk = desk();
            fs::rename(desk.path(name), desk.path("real")).and_then(|()| symlink("real", desk.path(name))).unwrap();
            if has_twin {
                fs::hard_link(desk.path("real"), desk.path("twin")).unwrap();
            }
            give_away(&desk, "real", 0o4750);
            let (old, before) = (desk.get("real"), identity(&desk, "real"));
            assert_eq!(desk.typing(command, input).status, 0, "{command}");
            assert!(desk.path(name).is_symlink() && desk.get("real") != old, "{command}");
            assert_eq!(identity(&desk, "real"), before, "{command}");
        }
    }

    #[test]
    fn a_colleagues_file_stays_theirs_and_one_that_they_guard_stays_as_it_is() {
        let desk = Desk::with(&[("shared.bas", "a=1"), ("guarded.bas", "a=1")]);
        if !(give_away(&desk, "shared.bas", 0o664) && give_away(&desk, "guarded.bas", 0o644)) {
            return;
        }
        // The other user may have no way to the build's folder. A copy by this process would be open in its other children.
        assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_ubasic")).arg(desk.path("")).status().unwrap().success());
        fs::set_permissions(desk.path(""), PermissionsExt::from_mode(0o777)).unwrap();
        let mut command = Command::new(desk.path("ubasic"));
        let ended = command.args(["fmt", "."]).current_dir(desk.path("")).uid(4321).gid(5678).output().unwrap();
        assert!(String::from_utf8_lossy(&ended.stderr).contains("guarded.bas: Permission denied"), "{ended:?}");
        assert_eq!([desk.get("shared.bas"), desk.get("guarded.bas")], ["a = 1", "a=1"]);
        assert_eq!(identity(&desk, "shared.bas"), (1234, 5678, 0o664));
        assert_eq!(leftovers(&desk), [""; 0]);
    }

    #[test]
    fn a_write_that_fails_half_way_leaves_the_old_content() {
        for has_twin in [false, true] {
            let old = "a=1\n".repeat(100);
            let desk = Desk::with(&[("a.bas", &old)]);
            if has_twin {
                fs::hard_link(desk.path("a.bas"), desk.path("twin")).unwrap();
            }
            // No file may grow past 512 bytes.
            let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt a.bas";
            let mut command = Command::new("sh");
            command.args(["-c", script, env!("CARGO_BIN_EXE_ubasic")]).env("POSIXLY_CORRECT", "1");
            let ended = command.current_dir(desk.path("")).output().unwrap();
            assert!(String::from_utf8_lossy(&ended.stderr).contains("cannot write a.bas"), "{ended:?}");
            assert_eq!((desk.get("a.bas"), leftovers(&desk)), (old, vec![]));
        }
    }
}
