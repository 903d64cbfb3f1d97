//! The UOPilot dialect for clickhost.
