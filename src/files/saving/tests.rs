use std::path::PathBuf;

use super::*;

/// A folder that holds `a`, which holds `old`.
struct SavingBench(tempfile::TempDir);

impl SavingBench {
    fn new() -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        fs::create_dir(bench.path("")).unwrap();
        fs::write(bench.path("a"), "old").unwrap();
        bench
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("class").join(name)
    }

    fn save(&self, name: &str, text: &str) -> Result<(), FileError> {
        write_whole(&self.path(name), |out| out.write_all(text.as_bytes()))
    }

    /// Checks every file of the folder, so that one that was left behind shows.
    #[track_caller]
    fn holds(&self, expected: &[(&str, &str)]) {
        let entry = |entry: fs::DirEntry| (entry.path(), fs::read_to_string(entry.path()).unwrap());
        let mut found: Vec<_> = fs::read_dir(self.path("")).unwrap().flatten().map(entry).collect();
        found.sort();
        assert_eq!(found, expected.iter().map(|&(name, text)| (self.path(name), text.into())).collect::<Vec<_>>());
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let bench = SavingBench::new();
    let failing = |out: &mut dyn Write| out.write_all(b"ne").and(Err(ErrorKind::StorageFull.into()));
    assert!(write_whole(&bench.path("a"), failing).unwrap_err().to_string().ends_with("a: the disk is full"));
    assert!(write_whole(&bench.path("b"), failing).is_err());
    bench.holds(&[("a", "old")]);
}

#[test]
fn a_missing_folder_is_refused_before_the_work() {
    let error = write_whole(&SavingBench::new().path("none/a"), |_| panic!("the work was started")).unwrap_err();
    assert!(error.to_string().ends_with("no such file or folder"));
}

#[test]
fn hard_links_stay_one_file_whether_it_grows_or_shrinks() {
    let bench = SavingBench::new();
    fs::hard_link(bench.path("a"), bench.path("b")).unwrap();
    for text in ["much longer", "x", ""] {
        bench.save("a", text).unwrap();
        bench.holds(&[("a", text), ("b", text)]);
    }
}

#[test]
fn a_read_only_file_is_refused() {
    let bench = SavingBench::new();
    let mut permissions = bench.path("a").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(bench.path("a"), permissions).unwrap();
    assert!(bench.save("a", "new").unwrap_err().to_string().ends_with("it is read-only or protected"));
    bench.holds(&[("a", "old")]);
}

#[cfg(target_os = "linux")]
mod linux {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::{Command, Output};

    use signal_hook::consts::SIGTERM;

    use super::*;

    const PUPIL: u32 = 60_001;
    const TEACHER: u32 = 60_002;
    const NEW: &str = "the new text";

    fn is_root() -> bool {
        rustix::process::geteuid().is_root()
    }

    fn set_mode(path: &Path, mode: u32) {
        fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    }

    /// The other end of [`SavingBench::pupil_saves`].
    #[test]
    #[ignore = "other tests run it, in a process of its own"]
    fn pupil() {
        if let Some(path) = std::env::var_os("FILE_TO_SAVE") {
            write_whole(path.as_ref(), |out| out.write_all(NEW.as_bytes())).unwrap_or_else(|it| panic!("{it}"));
        }
    }

    impl SavingBench {
        /// Saves [`NEW`] as a plain user, with the C functions of `faults` in place of the system's.
        fn pupil_saves(&self, name: &str, faults: &str) -> Output {
            let mut command = Command::new("/proc/self/exe");
            command.args(["--exact", "--ignored", "files::saving::tests::linux::pupil"]).current_dir("/");
            command.env("FILE_TO_SAVE", self.path(name)).env("XDG_DATA_HOME", self.0.path());
            if !faults.is_empty() {
                let (source, library) = (self.0.path().join("faults.c"), self.0.path().join("faults.so"));
                let headers = ["errno", "signal", "string", "sys/syscall"].map(|name| format!("#include <{name}.h>\n"));
                fs::write(&source, headers.concat() + "long syscall(long, ...);\n" + faults).unwrap();
                let built = Command::new("cc").args(["-shared", "-fPIC", "-o"]).args([&library, &source]).status();
                assert!(built.unwrap().success());
                command.env("LD_PRELOAD", library);
            }
            if is_root() {
                for own in [self.0.path(), &self.path(""), &self.path("a")] {
                    if own.metadata().unwrap().uid() == 0 {
                        chown(own, Some(PUPIL), Some(PUPIL)).unwrap();
                    }
                }
                command.uid(PUPIL).gid(PUPIL);
            }
            command.output().unwrap()
        }

        fn safe_copies(&self) -> Vec<String> {
            let copies = fs::read_dir(self.0.path().join("plastron/rescued")).unwrap().flatten();
            copies.map(|copy| fs::read_to_string(copy.path()).unwrap()).collect()
        }
    }

    #[track_caller]
    fn assert_says(output: &Output, text: &str) {
        let said = String::from_utf8_lossy(&output.stdout);
        assert!(said.contains(text), "{said}");
    }

    #[test]
    fn a_plain_file_is_replaced_in_one_step_behind_its_link() {
        let bench = SavingBench::new();
        set_mode(&bench.path("a"), 0o750);
        symlink("a", bench.path("link")).unwrap();
        let reader = File::open(bench.path("a")).unwrap();
        bench.save("link", "new").unwrap();
        assert_eq!(io::read_to_string(reader).unwrap(), "old");
        assert!(bench.path("link").is_symlink());
        assert_eq!(bench.path("a").metadata().unwrap().mode() & 0o777, 0o750);
        bench.holds(&[("a", "new"), ("link", "new")]);
    }

    #[test]
    fn access_lists_and_attributes_stay_and_none_is_gained() {
        // The kernel's form of user::rw- user:TEACHER:rw- group::r-- mask::rw- other::---
        let entries = [(1u16, 6u16, !0u32), (2, 6, TEACHER), (4, 4, !0), (16, 6, !0), (32, 0, !0)];
        let entry = |(tag, rights, id): (u16, u16, u32)| {
            [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
        };
        let list = [2u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat();
        let bench = SavingBench::new();
        fs::write(bench.path("b"), "old").unwrap();
        let attributes = [("system.posix_acl_access", &list[..]), ("user.mark", b"18/20")];
        if attributes.iter().any(|(name, value)| xattr::set(bench.path("a"), name, value).is_err()) {
            return eprintln!("this disk keeps no attributes");
        }
        xattr::set(bench.path(""), "system.posix_acl_default", &list).unwrap();
        bench.save("a", "new").and(bench.save("b", "new")).unwrap();
        for (name, value) in attributes {
            assert_eq!(xattr::get(bench.path("a"), name).unwrap().as_deref(), Some(value));
            assert_eq!(xattr::get(bench.path("b"), name).unwrap(), None);
        }
        bench.holds(&[("a", "new"), ("b", "new")]);
    }

    #[test]
    fn another_user_s_file_keeps_its_owner_and_its_protection() {
        if !is_root() {
            return eprintln!("only root can make another user's file");
        }
        let bench = SavingBench::new();
        chown(bench.path("a"), Some(TEACHER), Some(PUPIL)).unwrap();
        set_mode(&bench.path("a"), 0o644);
        assert_says(&bench.pupil_saves("a", ""), "it is read-only or protected");
        bench.holds(&[("a", "old")]);
        for mode in [0o660, 0o620] {
            bench.save("a", "by root").unwrap();
            set_mode(&bench.path("a"), mode);
            assert_says(&bench.pupil_saves("a", ""), "1 passed");
            let saved = bench.path("a").metadata().unwrap();
            assert_eq!((saved.uid(), saved.gid(), saved.mode() & 0o777), (TEACHER, PUPIL, mode));
            bench.holds(&[("a", NEW)]);
        }
    }

    #[test]
    fn a_read_only_folder_and_a_hand_in_folder_take_what_they_allow() {
        let bench = SavingBench::new();
        set_mode(&bench.path(""), 0o555);
        assert_says(&bench.pupil_saves("a", ""), "1 passed");
        assert_says(&bench.pupil_saves("b", ""), "it is read-only or protected");
        set_mode(&bench.path(""), 0o1333);
        assert_says(&bench.pupil_saves("c", ""), "1 passed");
        set_mode(&bench.path(""), 0o755);
        bench.holds(&[("a", NEW), ("c", NEW)]);
        assert_eq!(bench.safe_copies(), [""; 0]);
    }

    #[test]
    fn a_share_that_supports_little_is_saved_to() {
        let calls = ["fchmod", "fchown", "ftruncate64", "fsync"];
        let faults = calls.map(|call| format!("int {call}() {{ errno = ENOTSUP; return -1; }}\n")).concat();
        let bench = SavingBench::new();
        fs::write(bench.path("a"), "an old text that is longer than the new").unwrap();
        set_mode(&bench.path("a"), 0o700);
        assert_says(&bench.pupil_saves("a", &faults), "1 passed");
        bench.holds(&[("a", NEW)]);
    }

    #[test]
    fn a_write_in_place_that_fails_is_undone_or_says_where_the_old_text_is() {
        let half_written = "long write(int file, char *bytes, long count) {
            if (count != 12 || memcmp(bytes, \"the new text\", 12)) return syscall(SYS_write, file, bytes, count);
            syscall(SYS_write, file, bytes, 6); errno = ENOSPC; return -1; }\n";
        let bench = SavingBench::new();
        fs::hard_link(bench.path("a"), bench.0.path().join("link")).unwrap();
        assert_says(&bench.pupil_saves("a", half_written), "the disk is full");
        bench.holds(&[("a", "old")]);
        assert_eq!(bench.safe_copies(), [""; 0]);
        let for_good = format!("{half_written}int ftruncate64() {{ errno = EIO; return -1; }}");
        assert_says(&bench.pupil_saves("a", &for_good), "What it held before is in");
        assert_eq!(bench.safe_copies(), ["old"]);
    }

    #[test]
    fn sigterm_waits_for_the_end_of_a_save() {
        let (bench, fault) = (SavingBench::new(), "int fsync() { return raise(SIGTERM); }");
        assert_eq!(bench.pupil_saves("a", fault).status.signal(), Some(SIGTERM));
        bench.holds(&[("a", NEW)]);
        fs::write(bench.path("a"), "old").unwrap();
        fs::hard_link(bench.path("a"), bench.path("b")).unwrap();
        assert_eq!(bench.pupil_saves("a", fault).status.signal(), Some(SIGTERM));
        bench.holds(&[("a", NEW), ("b", NEW)]);
        assert_eq!(bench.safe_copies(), [""; 0]);
    }
}
