use clickhost_sdk::Dialect;

use crate::*;

#[test]
fn what_is_not_offered_is_refused_by_name_with_the_reason() {
    for (names, reason) in [
        (
            "readmem writemem findmemory injection moduleaddress relativeaddress2absolute absoluteaddress2relative",
            "another program's memory",
        ),
        ("sendmessage postmessage", "messages to other programs"),
        ("keyboard mouse", "may not block"),
        ("service servicestart servicestop servicesend servicegetstatus", "services"),
        ("plugin pluginload pluginreload pluginunload", "native code"),
        (
            "setprocesspriority getprocesspriority setprocessaffinitymask suspendprocess resumeprocess",
            "other processes",
        ),
        ("iniread iniwrite regread regwrite", "registry"),
        ("filesetattr filesetdate filegetattr filegetdate", "attributes"),
        ("getselectedtext setselectedtext", "another program's text"),
        ("checkgetcolor", "own window"),
    ] {
        for name in names.split(' ') {
            for line in
                [format!("{name} #a 1"), format!("set #n {name} (1)"), format!("log {name}(1)")]
            {
                let error = failure(&line);
                assert!(
                    error.starts_with(&format!("1: `{name}` is not supported: "))
                        && error.contains(reason),
                    "{error}"
                );
            }
        }
    }
    for name in ["active_script", "exefilename", "windowhandle", "clipboard", "windowpos"] {
        assert!(
            failure(&format!("set #n {name}"))
                .starts_with(&format!("1: `{name}` is not supported")),
            "{name}"
        );
    }
    for name in ["length", "pos", "lower", "upper", "chartohexf"] {
        assert!(
            failure(&format!("set $s {name} (a)"))
                .starts_with(&format!("1: `{name}` is not supported")),
            "{name}"
        );
    }
    assert!(failure("Service_query (x)").starts_with("1: `Service_query` is not supported"));
    assert!(failure("set windowtext x").contains("use `setwindowtext"));
}

#[test]
fn a_lua_file_is_recognised_and_gets_one_error() {
    let script = "// by someone\nset linedelay 0\n  -- LUA\nlocal n = 0\nwhile n < 3 do\n  left(1, 2)\n  n = n + 1\nend\n--endlua\n--lua";
    assert_eq!(
        found(script, Severity::Error),
        [
            "3:0 `--lua` starts UOPilot's Lua mode, which is not supported / only scripts in UOPilot's own language run here"
        ]
    );
    assert_eq!(UoPilot::detect("a.txt", script), 2 * 10);
    assert_eq!(logged("(*\n--lua\n*)\n-- lua is not used\nlog native"), "native");
}
