//! The Run dialect for clickhost.
