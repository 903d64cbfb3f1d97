// console COMMAND-LINE
//
// Opens a console, and runs clickhost in it at the first byte of standard input, which hides the
// console if it is `h`. It acts on the second: `c` is Ctrl-C, `k` is Ctrl-C once four keystrokes wait
// unread, `b` is Ctrl-Break and `x` closes the console. It exits as clickhost did, after printing how
// many keystrokes were left for the shell.

#include <stdio.h>
#include <windows.h>

static PROCESS_INFORMATION child;
static HANDLE input;

static BOOL WINAPI ignore(DWORD event) {
    return TRUE;
}

// Wine delivers only Ctrl-C. For the other events this does what Windows does: it calls the handlers
// on a new thread of the process, and after a closing ends the process as soon as they return.
static void deliver(DWORD_PTR event) {
    void *routine = GetProcAddress(GetModuleHandleW(L"kernelbase"), "CtrlRoutine");
    HANDLE thread = CreateRemoteThread(child.hProcess, NULL, 0, routine, (void *)event, 0, NULL);
    WaitForSingleObject(thread, INFINITE);
    // A larger result is the status of a process that has exited by itself.
    DWORD result;
    GetExitCodeThread(thread, &result);
    if (event == CTRL_CLOSE_EVENT && result <= 1) TerminateProcess(child.hProcess, 99);
}

static DWORD unread_keystrokes(void) {
    INPUT_RECORD unread[256];
    DWORD length = 0, keystrokes = 0;
    PeekConsoleInputW(input, unread, ARRAYSIZE(unread), &length);
    for (DWORD index = 0; index < length; index++)
        keystrokes += unread[index].EventType == KEY_EVENT && unread[index].Event.KeyEvent.bKeyDown;
    return keystrokes;
}

static DWORD WINAPI obey(void *orders) {
    char order = 0;
    ReadFile(orders, &order, 1, &(DWORD){0}, NULL);
    while (order == 'k' && unread_keystrokes() < 4) Sleep(10);
    if (order == 'c' || order == 'k') GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
    if (order == 'b') deliver(CTRL_BREAK_EVENT);
    if (order == 'x') deliver(CTRL_CLOSE_EVENT);
    return 0;
}

int wmain(int count, wchar_t **arguments) {
    HANDLE orders = GetStdHandle(STD_INPUT_HANDLE), output = GetStdHandle(STD_OUTPUT_HANDLE);
    STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES, .hStdOutput = output,
                          .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
    FreeConsole();
    AllocConsole();
    SetConsoleTitleW(arguments[1]);
    SetConsoleCtrlHandler(ignore, TRUE);
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    input = CreateFileW(L"CONIN$", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                        &inherited, OPEN_EXISTING, 0, NULL);
    start.hStdInput = input;
    char first = 0;
    ReadFile(orders, &first, 1, &(DWORD){0}, NULL);
    if (first == 'h') ShowWindow(GetConsoleWindow(), SW_HIDE);
    if (!CreateProcessW(NULL, arguments[1], NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) return 98;
    CreateThread(NULL, 0, obey, orders, 0, NULL);
    WaitForSingleObject(child.hProcess, INFINITE);

    DWORD length, status;
    char line[64];
    WriteFile(output, line, sprintf(line, "unread %lu\n", unread_keystrokes()), &length, NULL);
    GetExitCodeProcess(child.hProcess, &status);
    return status;
}
