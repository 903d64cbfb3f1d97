//! The parameters of a stream, as PipeWire encodes them: each value is a length, a type and a body,
//! padded to eight bytes.

const ID: u32 = 3;
const INT: u32 = 4;
const RECTANGLE: u32 = 10;
const OBJECT: u32 = 15;
const CHOICE: u32 = 19;

const RANGE: u32 = 1;
const ONE_OF: u32 = 3;
const FLAGS: u32 = 4;

/// The type of an object, and the parameter that it is.
const POSSIBLE_FORMATS: [u32; 2] = [0x4_0003, 3];
const BUFFERS: [u32; 2] = [0x4_0004, 5];
const METADATA: [u32; 2] = [0x4_0005, 6];
pub const CHOSEN_FORMAT: u32 = 4;

const VIDEO_SIZE: u32 = 0x2_0003;
pub const CURSOR_METADATA: u32 = 5;

/// In units of eight bytes, which is how it must be aligned.
pub type Pod = Vec<u64>;

/// Raw video of any size, whose pixels are ours.
pub fn wanted_format() -> Pod {
    let (media_type, video, media_subtype, raw) = (1, 2, 2, 1);
    let (pixel_format, bgrx, bgra) = (0x2_0001, 8, 12);
    object(
        POSSIBLE_FORMATS,
        &[
            (media_type, value(ID, &[video])),
            (media_subtype, value(ID, &[raw])),
            (pixel_format, choice(ONE_OF, ID, &[bgrx, bgrx, bgra])),
        ],
    )
}

/// Plain memory, and enough buffers that one can be kept.
pub fn wanted_buffers() -> Pod {
    let (count, memory_type, pointer_or_file) = (1, 6, 0b110);
    object(
        BUFFERS,
        &[
            (count, choice(RANGE, INT, &[8, 2, 16])),
            (memory_type, choice(FLAGS, INT, &[pointer_or_file])),
        ],
    )
}

/// Its picture comes too, and compositors insist on different room for that.
pub fn wanted_cursor() -> Pod {
    let (kind, size) = (1, 2);
    let room = |side: u32| 48 + 4 * side * side;
    object(
        METADATA,
        &[
            (kind, value(ID, &[CURSOR_METADATA])),
            (size, choice(RANGE, INT, &[room(64), room(1), room(1024)])),
        ],
    )
}

/// `words` are a whole format.
pub fn video_size(words: &[u32]) -> Option<(u32, u32)> {
    let mut properties = words.get(4..)?;
    loop {
        let ([key, _, length, kind], rest) = properties.split_first_chunk()?;
        match (*key, *kind, rest) {
            (VIDEO_SIZE, RECTANGLE, [width, height, ..])
            | (VIDEO_SIZE, CHOICE, [_, _, _, RECTANGLE, width, height, ..]) => {
                return Some((*width, *height));
            }
            _ => properties = rest.get(length.div_ceil(8) as usize * 2..)?,
        }
    }
}

fn value(kind: u32, body: &[u32]) -> Vec<u32> {
    let mut words = [&[4 * body.len() as u32, kind], body].concat();
    words.resize(words.len().next_multiple_of(2), 0);
    words
}

/// The first option is the preferred one.
fn choice(manner: u32, kind: u32, options: &[u32]) -> Vec<u32> {
    value(CHOICE, &[&[manner, 0, 4, kind], options].concat())
}

fn object(identity: [u32; 2], properties: &[(u32, Vec<u32>)]) -> Pod {
    let properties = properties.iter().flat_map(|(key, value)| [&[*key, 0], &value[..]].concat());
    let words = value(OBJECT, &Vec::from_iter(identity.into_iter().chain(properties)));
    let bytes = Vec::from_iter(words.into_iter().flat_map(u32::to_ne_bytes));
    bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes).collect()
}

#[test]
fn the_size_is_found_plain_or_as_a_choice_and_never_beyond_the_end() {
    let before = [[0, OBJECT, 0, 0, 1, 0].as_slice(), &value(ID, &[2]), &[VIDEO_SIZE, 0]].concat();
    for size in [value(RECTANGLE, &[800, 600]), value(CHOICE, &[0, 0, 8, RECTANGLE, 800, 600])] {
        let format = [before.clone(), size].concat();
        assert_eq!(video_size(&format), Some((800, 600)));
        assert!((0..format.len()).all(|length| video_size(&format[..length]).is_none()));
    }
}
