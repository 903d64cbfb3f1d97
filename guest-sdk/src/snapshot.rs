//! The snapshot format: a MessagePack header that names the versions, then the state.

use serde::{Deserialize, Serialize};

use crate::{Dialect, host::Carried};

const ENVELOPE_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    envelope: u32,
    dialect: String,
    version: u32,
}

/// Flattening is what makes serde buffer a value.
#[derive(Deserialize)]
struct Buffered<T> {
    #[serde(flatten)]
    state: T,
}

pub(crate) fn encode<D: Dialect>(carried: &Carried, saved: &D::Saved) -> Vec<u8> {
    let header = Header {
        envelope: ENVELOPE_VERSION,
        dialect: D::describe().name,
        version: D::SNAPSHOT_VERSION,
    };
    let mut bytes = Vec::new();
    rmp_serde::encode::write_named(&mut bytes, &header)
        .and_then(|()| rmp_serde::encode::write_named(&mut bytes, &(carried, saved)))
        .expect("the dialect's saved state can be serialised");
    bytes
}

pub(crate) fn decode<D: Dialect>(mut bytes: &[u8]) -> Result<(Carried, D::Saved), String> {
    let damaged = |error: rmp_serde::decode::Error| format!("the snapshot cannot be read: {error}");
    let header: Header = rmp_serde::from_read(&mut bytes).map_err(damaged)?;
    if header.dialect != D::describe().name {
        return Err(format!("the snapshot is of the dialect {}", header.dialect));
    }
    if header.envelope > ENVELOPE_VERSION || header.version > D::SNAPSHOT_VERSION {
        return Err(format!(
            "the snapshot has format {}.{}, and this build reads up to {ENVELOPE_VERSION}.{}",
            header.envelope,
            header.version,
            D::SNAPSHOT_VERSION
        ));
    }
    if D::BUFFERS_SNAPSHOTS {
        let (carried, Buffered { state }) = rmp_serde::from_slice(bytes).map_err(damaged)?;
        Ok((carried, state))
    } else {
        rmp_serde::from_slice(bytes).map_err(damaged)
    }
}

/// The number of the statement that a snapshot names by its line. Their lines must ascend.
pub fn statement_at<T>(statements: &[T], line: u32, line_of: impl Fn(&T) -> u32) -> Option<u32> {
    statements.binary_search_by_key(&line, line_of).ok().map(|number| number as u32)
}
