//! Saving by rename, where the new file can be made the same as the old one in all but its content.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::{FileOwner, NewContent, sync};

/// False if a rename cannot do it, and then nothing has changed.
pub fn replace(target: &Path, old: Option<&Metadata>, owner: FileOwner, content: &mut NewContent) -> io::Result<bool> {
    let folder = target.with_file_name("");
    // A hand-in folder takes files, but may not let them be renamed or removed.
    if fs::read_dir(&folder).is_err() || (owner == FileOwner::User && !system::shows_all(&folder, old)) {
        return Ok(false);
    }
    let create = |path: &Path| system::options(old).write(true).create_new(true).open(path);
    let mut new = match tempfile::Builder::new().prefix(".plastron-").suffix(".tmp").make_in(&folder, create) {
        Ok(new) => new,
        Err(error) if matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) => return Err(error),
        Err(_) => return Ok(false),
    };
    if old.is_some_and(|old| !system::make_alike(new.as_file(), target, old).unwrap_or(false)) {
        return Ok(false);
    }
    content.copy_to(new.as_file_mut())?;
    sync(new.as_file())?;
    // Some shares rename only a file that is closed.
    if new.into_temp_path().persist(target).is_err() {
        return Ok(false);
    }
    // The file is saved either way. This makes its name outlive a power cut.
    let _ = File::open(&folder).and_then(|folder| folder.sync_all());
    Ok(true)
}

#[cfg(unix)]
mod system {
    use std::collections::BTreeMap;
    use std::ffi::OsString;
    use std::fs::{File, Metadata, OpenOptions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
    use std::path::Path;

    use xattr::FileExt;

    use super::super::is_unsupported;

    /// Whether all that belongs to a file here can be read, and so given to another. A share makes up the owner
    /// and the rights that it shows.
    #[cfg(target_os = "linux")]
    pub fn shows_all(folder: &Path, _: Option<&Metadata>) -> bool {
        /// FUSE (and so gvfs), three kinds of SMB, 9P and VirtualBox.
        const SHARES: [u32; 6] = [0x6573_5546, 0x517b, 0xff53_4d42, 0xfe53_4d42, 0x0102_1997, 0x786f_4256];
        rustix::fs::statfs(folder).is_ok_and(|disk| !SHARES.contains(&(disk.f_type as u32)))
    }

    /// macOS hides access lists, but refuses to run an executable that was changed in place.
    #[cfg(not(target_os = "linux"))]
    pub fn shows_all(_: &Path, old: Option<&Metadata>) -> bool {
        old.is_none_or(|old| old.mode() & 0o100 != 0)
    }

    /// The new file is private until it has the old one's rights.
    pub fn options(old: Option<&Metadata>) -> OpenOptions {
        let mut options = File::options();
        options.mode(if old.is_some() { 0o600 } else { 0o666 });
        options
    }

    /// Gives `new` the owner, rights and attributes of `old`, which is at `path`. True if they all took.
    pub fn make_alike(new: &File, path: &Path, old: &Metadata) -> io::Result<bool> {
        if old.nlink() > 1 {
            return Ok(false);
        }
        let owner = |file: &Metadata| (file.uid(), file.gid());
        if owner(&new.metadata()?) != owner(old) {
            fchown(new, Some(old.uid()), Some(old.gid()))?;
        }
        // Access lists are attributes too, and the folder may have given its own to the new file.
        let (wanted, given) = (attributes(&File::open(path)?)?, attributes(new)?);
        for name in given.keys().filter(|name| !wanted.contains_key(*name)) {
            new.remove_xattr(name)?;
        }
        for (name, value) in wanted.iter().filter(|(name, value)| given.get(*name) != Some(value)) {
            new.set_xattr(name, value)?;
        }
        if new.metadata()?.mode() != old.mode() {
            new.set_permissions(old.permissions())?;
        }
        let made = new.metadata()?;
        Ok(owner(&made) == owner(old) && made.mode() == old.mode() && attributes(new)? == wanted)
    }

    fn attributes(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
        match file.list_xattr() {
            Ok(names) => names.map(|name| Ok((name.clone(), file.get_xattr(name)?.unwrap_or_default()))).collect(),
            Err(error) if is_unsupported(&error) => Ok(BTreeMap::new()),
            Err(error) => Err(error),
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata, OpenOptions};
    use std::io;
    use std::path::Path;

    /// On Windows a rename loses the owner, the access list, the links and the other streams, and many shares let
    /// a file be made but not renamed.
    pub fn shows_all(_: &Path, _: Option<&Metadata>) -> bool {
        false
    }

    pub fn options(_: Option<&Metadata>) -> OpenOptions {
        File::options()
    }

    /// Only Plastron's own files come here, and they have nothing but what their folder gives.
    pub fn make_alike(_: &File, _: &Path, _: &Metadata) -> io::Result<bool> {
        Ok(true)
    }
}
