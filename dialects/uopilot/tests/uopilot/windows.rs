use crate::*;

fn desktop(text: &str) -> Trial {
    once(&format!("set #map findwindow (map)\nset #log findwindow (log)\n{text}"))
        .at(0, Happening::Window("Map".into(), rect(10, 20, 300, 200)))
        .at(0, Happening::Window("Map log".into(), rect(400, 20, 50, 60)))
}

#[test]
fn windows_are_found_by_title_focus_point_or_order() {
    let script = "move 410 30\nset %all findwindow (MAP)\nset #first getwindow (#log first)\n\
                  log size(%all) %all [2 2] getwindowtext(%all [1 1]) getwindowtext(findwindow ())\n\
                  log getwindowtext(windowfromcursor)/getwindowtext(windowfrompoint (10 20))/windowfrompoint(0 0)\n\
                  log getwindowtext(#first)/getwindowtext(getwindow(#map next))/getwindow(#log next) getwindow(#map owner) getwindow(#map child)";
    assert_eq!(logged_by(desktop(script)), "2 Map log Map Map|Map log/Map/0|Map/Map log/0 0 0");
    assert!(failure("log getwindow(1 parent)").contains("not `parent`"));
}

#[test]
fn showwindow_knows_every_state() {
    let script = "showwindow #map hide\nshowwindow #map minimize\nshowwindow #map maximize\nset workwindow #log\n\
                  showwindow restore\nshowwindow show\nshowwindow #map TOP";
    assert_eq!(
        finish(desktop(script)).events.join("|"),
        "minimize 1|minimize 1|maximize 1|raise 1|restore 2|raise 2|raise 2|raise 1"
    );
}

#[test]
fn a_window_is_measured_placed_and_renamed() {
    let script = "set windowpos 1 2 30 40 #map\nset workwindow #log\nset windowpos 5 6\nset windowpos 7 8 -1 99\n\
                  setwindowtext (#map New name)\nget windowpos #map #x #y #w #h #e\nlog #x #y #w #h #e getwindowtext(#map)\n\
                  get windowpos 0 #x #y\nget windowpos 99 #a #b #w #h #e\nlog #x #y #e";
    let run = finish(desktop(script));
    assert_eq!(
        run.events,
        ["place 1 1 2 30 40", "place 2 5 6 50 60", "place 2 7 8 50 60", "rename 1 New name"]
    );
    assert_eq!(run.output, "1 2 30 40 0 New name\n7 8 1\n");
}

#[test]
fn the_window_that_confines_the_run_is_the_work_window() {
    let script = "set #own workwindow\nset workwindow #map\nmove 1 1 #own\nshowwindow #own\nlog getwindowtext(#own)";
    let run = finish(desktop(script).work_area(rect(400, 20, 50, 60)));
    assert_eq!(
        (run.events.join("|"), run.output),
        ("move 401 21|raise 2".into(), "Map log\n".into())
    );
}

#[test]
fn words_give_the_size_of_the_screens() {
    let script = "log screenwidth screenheight monitorcount\nlog desktopleft desktoptop desktopwidth desktopheight\n\
                  log monitorleft monitortop monitorwidth monitorheight";
    assert_eq!(
        logged_by(once(script).monitor(rect(-800, 600, 800, 600))),
        "1920 1080 2|-800 0 2720 1200|0 0 1920 1080"
    );
}
