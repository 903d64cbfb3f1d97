//! Dry runs on a copy of the real desktop.

use crate::support::{Case, TestWindow, XServer};

#[test]
fn a_live_run_has_the_desktops_picture_monitors_and_pointer_and_touches_nothing() {
    let server = XServer::start();
    server.tool("xrandr", &["--setmonitor", "*main", "880/220x600/150+400+200", "screen"]);
    let window = TestWindow::open(&server, "target", (500, 300, 200, 200));
    window.paint((0, 0, 200, 200), 0x20c040);
    server.move_pointer(410, 220);
    let script = "printval .mousex\nprintval .screenwidth\npause 600 400 32 192 64\nleft 520 320\n";
    let case = Case::new(script).on(&server);
    case.run("--dialect run --live --preview out.png")
        .exits(0)
        .prints("410880")
        .says("the preview is in out.png");
    window.receives(&[]);
    assert_eq!(server.pointer(), (410, 220));

    let mut reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(case.path("out.png")).unwrap()))
            .read_info()
            .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    let pixel = |x: usize, y: usize| pixels.as_chunks::<3>().0[(y - 200) * width + x - 400];
    let (plain, clicked) = (pixel(690, 490), pixel(520, 320));
    assert!(plain[1] > 2 * plain[0] && clicked[0] > clicked[1], "{plain:?} {clicked:?}");
}

#[test]
fn a_live_run_refuses_what_the_real_one_does() {
    let server = XServer::managed();
    let _window = TestWindow::open(&server, "target", (100, 100, 300, 200));
    for (point, title, status) in
        [("150 150", "target", 0), ("600 600", "target", 3), ("150 150", "absent", 2)]
    {
        let case = Case::new(format!("left {point}\n")).on(&server);
        for kind in ["--live", ""] {
            case.run(&format!("--dialect run {kind} --window {title}")).exits(status);
        }
    }
}
