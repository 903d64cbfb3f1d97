use crate::*;

fn with_helper(main: &str, helper: &str) -> Trial {
    once(main).file("parts/helper.txt", helper)
}

const LOADED: &str = "load_script 1 parts\\helper.txt";

#[test]
fn start_script_can_wait_for_the_end() {
    let run = finish(with_helper(
        &format!("{LOADED}\nstart_script 1 wait\nmove 2 2"),
        "wait 2s\nmove 1 1\nend_script",
    ));
    assert_eq!(
        (run.events, run.times),
        (vec!["move 1 1".into(), "move 2 2".into()], vec![2000, 2000])
    );
}

#[test]
fn allex_spares_the_caller() {
    let ticking = "log tick\nwait 100";
    let script = format!(
        "{LOADED}\nstart_script 1\nwait 50\npause_script allex\nwait 500\nlog paused\nresume_script 1\nwait 50\nstop_script allex\nwait 500\nlog alone"
    );
    assert_eq!(logged_by(with_helper(&script, ticking)), "tick|paused|tick|alone");
}

#[test]
fn a_files_name_stands_for_its_number_and_starting_loads_it() {
    let script = "start_script parts\\helper.txt\nwait 50\nset $name HELPER\nstop_script $name\nwait 500\n\
                  start_script helper.txt wait\nstop_script main.txt\nlog no";
    assert_eq!(
        logged_by(with_helper(script, "log current_script\nwait 100\nlog done\nend_script")),
        "98|98|done"
    );
    assert_eq!(failure("start_script gone.txt"), "1: there is no file gone.txt");
    assert!(
        found("stop_script gone.txt", Severity::Warning)[0]
            .contains("no script is named `gone.txt`")
    );
}

#[test]
fn restart_script_starts_again_what_is_running() {
    let script = format!(
        "{LOADED}\nrestart_script allex\nwait 9\nlog idle\nrestart_script 1\nwait 9\nrestart_script allex\nwait 9\nexit"
    );
    assert_eq!(logged_by(with_helper(&script, "log begun\nwait 1h")), "idle|begun|begun");
    for which in ["", "all"] {
        assert_eq!(
            logged(&format!(
                "log #n\nif #n <> 1\nset #n 1\nrestart_script {which}\nlog no\nend_if"
            )),
            "#n|1"
        );
    }
}

#[test]
fn exit_ends_every_script() {
    assert_eq!(
        logged_by(with_helper(
            &format!("{LOADED}\nstart_script 1\nwait 1s\nlog no"),
            "log bye\nexit"
        )),
        "bye"
    );
}

#[test]
fn a_comment_after_a_scripts_number_is_not_read() {
    assert_eq!(finish(once("stop_script 3 gold run").at(0, feed("hits", "1"))).events, [""; 0]);
}
