//! The words of UOPilot 2.x that are not implemented, and must not pass for comments or text.

use clickhost_sdk::{Diagnostic, Location, quote};

#[rustfmt::skip]
pub fn is_command(word: &str) -> bool {
    matches!(word,
        "findimage" | "findcolor" | "findwindow" | "clipboard" | "prompt" | "write" | "exit"
        | "eval" | "load_array" | "save_array" | "sort_array" | "delete_array" | "init_arr"
        | "filecopy" | "filedelete" | "filerename" | "filesetattr" | "filesetdate" | "dir"
        | "dircreate" | "dirremove" | "printscreen" | "readmem" | "writemem" | "injection"
        | "execandwait" | "restart_script" | "move_smooth" | "post" | "post_down" | "post_up"
        | "send217" | "send217_down" | "send217_up" | "sendex_down" | "sendex_up" | "pleft"
        | "pright" | "pmiddle" | "double_pleft" | "double_pright" | "double_pmiddle"
        | "pleft_down" | "pleft_up" | "pright_down" | "pright_up" | "pmiddle_down" | "pmiddle_up"
        | "kwheel_up" | "kwheel_down" | "pwheel_up" | "pwheel_down" | "pluginload"
        | "pluginreload" | "pluginunload" | "deleteimage" | "saveimage" | "setprocesspriority"
        | "suspendprocess" | "resumeprocess" | "setlayout" | "setselectedtext"
    )
}

/// Names that are functions when a bracket follows them.
#[rustfmt::skip]
pub fn is_function(word: &str) -> bool {
    matches!(word,
        "findimage" | "findcolor" | "getimage" | "loadimage" | "saveimage" | "deleteimage"
        | "prompt" | "eval" | "copy" | "delete" | "insert" | "length" | "posex" | "pos"
        | "regexp" | "trim" | "ltrim" | "rtrim" | "lower" | "upper" | "string_replace"
        | "string_count" | "string_lower" | "string_upper" | "string_letters" | "string_digits"
        | "is_real" | "is_string" | "chartohex" | "chartohexf" | "chr" | "ord" | "dec2hex"
        | "hex2dec" | "indexof" | "fileexists" | "filegetattr" | "filegetdate" | "dir" | "mod"
        | "div" | "abs" | "round" | "floor" | "ceil" | "frac" | "sqrt" | "power" | "exp" | "ln"
        | "sin" | "cos" | "tan" | "arcsin" | "arccos" | "arctan" | "degtorad" | "radtodeg"
        | "minx" | "maxx" | "mean" | "point_distance" | "point_direction" | "lengthdir_x"
        | "lengthdir_y" | "colortorgb" | "colortored" | "colortogreen" | "colortoblue"
        | "windowfromcursor" | "windowfrompoint" | "getwindowtext" | "getlayout" | "setlayout"
        | "getselectedtext" | "moduleaddress" | "relativeaddress2absolute" | "dayofweek"
        | "adddate" | "subdate" | "adddays" | "addhours" | "addminutes" | "addseconds"
        | "timestamp" | "checkgetcolor" | "findmemory"
    )
}

#[rustfmt::skip]
pub fn is_variable(word: &str) -> bool {
    matches!(word,
        "clipboard" | "windowhandle" | "windowfromcursor" | "current_script" | "active_script"
        | "mousepos_x" | "mousepos_y" | "mouseposabs_x" | "mouseposabs_y" | "getlayout"
        | "homepath" | "exefilename" | "screenwidth" | "screenheight" | "desktopwidth"
        | "desktopheight" | "monitorcount" | "findoffsetx" | "findoffsety" | "clickoffsetx"
        | "clickoffsety" | "sendexdelay" | "mouseclickdelay" | "emptylinedelay" | "windowpos"
    )
}

/// Words that only `set` would take for 2.x settings.
pub fn is_setting(word: &str) -> bool {
    is_variable(word)
        || matches!(word, "logging" | "delimiter" | "priority" | "windowtext" | "hotkeystart")
}

pub fn error(at: Location, what: &str) -> Diagnostic {
    Diagnostic::error(at, format!("{} belongs to UOPilot 2.x and is not supported", quote(what)))
}
