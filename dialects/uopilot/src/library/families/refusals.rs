//! The names of 2.x that are not offered, so that none passes for a comment or for text.

use super::*;

const MEMORY: &str = "a script in the sandbox cannot reach another program's memory; game values can come from --feed";
const MESSAGES: &str = "a script in the sandbox cannot send messages to other programs' windows";
const BLOCKING: &str =
    "a script may not block the user's keyboard or mouse, which are what stops it";
const SERVICES: &str = "a script in the sandbox cannot control the system's services";
const PLUGINS: &str = "UOPilot's plugins are native code, which the sandbox does not load";
const PROCESSES: &str = "a script in the sandbox cannot control other processes";
const SETTINGS: &str = "a script in the sandbox cannot use the registry or ini files; `write` and `load_array` keep values";
const ATTRIBUTES: &str = "stored files have no attributes or dates to read or change";
const SELECTION: &str =
    "a script cannot reach into another program's text; the clipboard can carry it";
const OWN_WINDOW: &str = "it belongs to UOPilot's own window, which does not exist here";
const UNKNOWN: &str = "UOPilot 2.42 is not known to have it";

const MEMORY_NAMES: &str =
    "readmem writemem findmemory moduleaddress relativeaddress2absolute absoluteaddress2relative";
const PROCESS_NAMES: &str =
    "setprocesspriority getprocesspriority setprocessaffinitymask suspendprocess resumeprocess";
const SERVICE_NAMES: &str = "servicestart servicestop servicesend servicegetstatus";
const PLUGIN_NAMES: &str = "pluginload pluginreload pluginunload";

pub const TABLE: &[Builtin] = &[
    refused(MEMORY_NAMES, Role::Function, MEMORY).acting(),
    refused("injection", Role::Function, MEMORY).acting().english(),
    refused("sendmessage postmessage", Role::Function, MESSAGES).acting(),
    refused("keyboard mouse", Role::Function, BLOCKING).acting().english(),
    refused(SERVICE_NAMES, Role::Function, SERVICES).acting(),
    refused("service", Role::Function, SERVICES).acting().english(),
    refused(PLUGIN_NAMES, Role::Function, PLUGINS).acting(),
    refused("plugin", Role::Function, PLUGINS).acting().english(),
    refused(PROCESS_NAMES, Role::Function, PROCESSES).acting(),
    refused("iniread iniwrite regread regwrite", Role::Function, SETTINGS).acting(),
    refused("filesetattr filesetdate filegetattr filegetdate", Role::Function, ATTRIBUTES).acting(),
    refused("getselectedtext setselectedtext", Role::Function, SELECTION).acting(),
    refused("checkgetcolor", Role::Function, OWN_WINDOW).acting(),
    refused("active_script exefilename windowhandle", Role::Word, OWN_WINDOW),
    refused("length pos lower upper", Role::Function, UNKNOWN).english(),
    refused("chartohexf", Role::Function, UNKNOWN),
    refused("clipboard", Role::Word, "read it with `get clipboard`").english(),
    refused("windowpos", Role::Word, "read it with `get windowpos`"),
    refused("windowtext", Role::Setting, "use `setwindowtext (WINDOW TEXT)`"),
];
