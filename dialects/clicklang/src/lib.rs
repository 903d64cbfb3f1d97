//! The clicklang dialect for clickhost.
