//! The secret that a client must show to the server.

use std::{fs, io, path::Path};

use crate::data::folders;

pub const SCHEME: &[u8] = b"MIT-MAGIC-COOKIE-1";
const THIS_HOST: u16 = 256;
const ANY_HOST: u16 = 0xffff;

#[derive(Clone)]
pub struct Cookie(pub [u8; 16]);

impl Cookie {
    pub fn new() -> io::Result<Self> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self(secret))
    }

    /// Writes an authority file. That is done in one step, since a server that finds it empty lets
    /// everyone in. The server itself reads no display's number from it.
    pub fn save(&self, path: &Path, display: Option<u32>) -> io::Result<()> {
        let number = display.map(|number| number.to_string()).unwrap_or_default();
        // Some libraries know no wildcard, and the host's name can change.
        let host = fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default();
        let mut entries = Vec::new();
        for (family, address) in [(THIS_HOST, host.trim()), (ANY_HOST, "")] {
            entries.extend(family.to_be_bytes());
            for field in [address.as_bytes(), number.as_bytes(), SCHEME, &self.0] {
                entries.extend((field.len() as u16).to_be_bytes());
                entries.extend(field);
            }
        }
        folders::write_atomically(path, &[&entries])
    }
}
