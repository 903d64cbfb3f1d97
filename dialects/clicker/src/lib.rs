//! The Clicker dialect for clickhost.
