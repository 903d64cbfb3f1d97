//! End-to-end tests of the binary and the library, on the virtual desktop and on X servers of their own.

mod cache;
mod capabilities;
mod check;
mod churn;
mod compiling;
mod conformance;
mod constraints;
mod desktop;
mod detection;
mod dry_run;
mod encodings;
mod examples;
mod feed;
mod files;
mod guide;
mod hostile;
mod limits;
mod pictures;
mod released;
mod support;
mod swap;
mod usage;
