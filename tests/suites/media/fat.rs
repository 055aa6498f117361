//! Images of SD cards, made by another FAT implementation than the one that reads them. The xtask uses this too.

use std::io::{self, Cursor, Write};

use fatfs::{FatType, FileSystem, FormatVolumeOptions, FsOptions};

/// A card with one partition, whose clusters are single blocks.
pub fn card(kind: FatType, files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> io::Result<Vec<u8>> {
    let (code, blocks) = if kind == FatType::Fat32 { (0x0c, 70_000u32) } else { (6, 16_384) };
    let mut volume = Cursor::new(vec![0; blocks as usize * 512]);
    fatfs::format_volume(&mut volume, FormatVolumeOptions::new().fat_type(kind).bytes_per_cluster(512))?;
    let system = FileSystem::new(&mut volume, FsOptions::new())?;
    for (path, bytes) in files {
        let mut parts = path.as_ref().split('/');
        let name = parts.next_back().unwrap_or_default();
        let folder = parts.try_fold(system.root_dir(), |folder, part| folder.create_dir(part))?;
        folder.create_file(name)?.write_all(bytes.as_ref())?;
    }
    system.unmount()?;
    let mut table = [0; 512];
    table[446..462].copy_from_slice(&[[0; 4], [code, 0, 0, 0], 1u32.to_le_bytes(), blocks.to_le_bytes()].concat());
    table[510..].copy_from_slice(&[0x55, 0xaa]);
    Ok([&table[..], volume.get_ref()].concat())
}
