//! Reading the real screen.

use crate::support::{TestWindow, XServer};

#[test]
fn a_pixel_wait_ends_when_the_window_changes() {
    let server = XServer::take();
    let _window = TestWindow::open(&server, "Target -500 -40");
    server.move_pointer(-400, 50);
    let case = server.case(
        "pause -500 -40 10 20 200\nprintln .blue\npause -201 159 30 200 40\nprintln .green\n",
    );
    let mut running = case.start_script("--dialect run");
    running.until_printed("blue");
    assert_eq!(running.stdout(), "blue\n");
    server.user("click 3");
    running.finish().exits(0).prints("blue\ngreen\n");
}

#[test]
fn a_scan_crosses_monitors_and_gaps() {
    let server = XServer::take();
    let _windows = ["Left -400 50", "Right 100 150"].map(|line| TestWindow::open(&server, line));
    let script = "pause -400 50 10 20 200\npause 399 349 10 20 200\n\
                  if scan -600 -100 1600 900 10 20 200\nprintval .scanx\nprint .,\nprintval .scany\n\
                  optionon scanorder left up\nprint . to \n\
                  if scan -600 -100 1600 900 10 20 200\nprintval .scanx\nprint .,\nprintval .scany\n\
                  print . of \nprintval .screenwidth\n";
    server.case(script).run("--dialect run").exits(0).prints("-400,50 to 399,349 of 1000");
}
