//! Damage to an image's code that its checksum does not show.

use fastrand::Rng;

const WIDTH: usize = 5;
const VERSION: usize = 4;
/// The header's field that says where the code ends.
const IMPORTS: usize = 12;

/// `image` with a few instructions changed.
pub fn damaged(image: &[u8], seed: u64) -> Vec<u8> {
    let (mut image, mut random) = (image.to_vec(), Rng::with_seed(seed));
    let (body, checksum) = image.split_last_chunk_mut().expect("an image ends in its checksum");
    let start = if body[VERSION] == 1 { 24 } else { 40 };
    let end = usize::from(u16::from_le_bytes([body[IMPORTS], body[IMPORTS + 1]]));
    let (len, code) = (body.len(), &mut body[start..end]);
    for _ in 0..random.u8(1..4) {
        let [place, other] = [(); 2].map(|()| random.usize(..code.len() / WIDTH) * WIDTH);
        // Into an instruction, to the image's last bytes, or so far that the address wraps round to the header.
        let addresses =
            [other, other + 1, (len - start + 4).saturating_sub(random.usize(..12)), 0xffff - random.usize(..40)];
        match random.u8(..6) {
            0 => code[place] = random.u8(..),
            1 => code[place] ^= 1 << random.u8(..6),
            2 => code[place + random.usize(1..WIDTH)] = random.u8(..),
            3 => code[place + random.usize(1..WIDTH)] = [0, 1, 26, 0x7f, 0x80, 0xfe, 0xff][random.usize(..7)],
            4 => code[place + 3..][..2].copy_from_slice(&addresses[random.usize(..4)].to_le_bytes()[..2]),
            _ => code.copy_within(other..other + WIDTH, place),
        }
    }
    *checksum = crc32fast::hash(body).to_le_bytes();
    image
}
