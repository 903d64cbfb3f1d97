//! Names that Windows does not take as the file that they spell.

const DEVICES: [&str; 6] = ["AUX", "CON", "CONIN$", "CONOUT$", "NUL", "PRN"];
const NUMBERED_DEVICES: [&str; 2] = ["COM", "LPT"];

/// Whether one name of a path is a device, a stream or drive, or an alias: Windows drops dots and
/// spaces from the end of a name.
pub fn is_special_file_name(name: &str) -> bool {
    // A device is a device in every folder and with any extension.
    let stem = name.split('.').next().unwrap_or(name).trim_end_matches(' ').to_ascii_uppercase();
    let is_numbered = |device: &&str| {
        let number = stem.strip_prefix(device).and_then(|rest| rest.parse::<char>().ok());
        matches!(number, Some('0'..='9' | '¹' | '²' | '³'))
    };
    name.contains(':')
        || name.ends_with(['.', ' '])
        || DEVICES.contains(&stem.as_str())
        || NUMBERED_DEVICES.iter().any(is_numbered)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_streams_and_aliases_are_special() {
        let devices = ["NUL", "con", "Aux.txt", "prn .tar.gz", "COM1", "lpt9.x", "com²", "conin$"];
        let others = ["a.txt:hidden", "a.txt::$DATA", "C:", "a.txt.", "a.txt ", "a. ."];
        for name in devices.into_iter().chain(others) {
            assert!(is_special_file_name(name), "{name}");
        }
    }

    #[test]
    fn names_that_only_resemble_them_are_not() {
        for name in ["null", "console.txt", "com", "com10", "comя", "a.nul", "a b.txt", "con 1"] {
            assert!(!is_special_file_name(name), "{name}");
        }
    }
}
