// game TITLE
//
// A window at 100, 100 that looks at the left button and W thirty times a second, and prints each
// press that it sees. It also prints the raw motion that it gets.
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>

static LRESULT CALLBACK receive(HWND window, UINT message, WPARAM word, LPARAM more) {
    RAWINPUT input;
    UINT size = sizeof input;
    if (message == WM_SETFOCUS) puts("focused");
    if (message == WM_INPUT && GetRawInputData((HRAWINPUT)more, RID_INPUT, &input, &size, sizeof input.header) > 0)
        printf("turned %ld %ld\n", input.data.mouse.lLastX, input.data.mouse.lLastY);
    return DefWindowProcW(window, message, word, more);
}

static void look(int key, const char *name, BOOL *was_down) {
    BOOL is_down = GetAsyncKeyState(key) < 0;
    if (is_down && !*was_down) puts(name);
    *was_down = is_down;
}

int wmain(int count, wchar_t **arguments) {
    _setmode(_fileno(stdout), _O_BINARY);
    setvbuf(stdout, NULL, _IONBF, 0);
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = receive, .lpszClassName = L"game"});
    HWND window = CreateWindowW(L"game", arguments[1], WS_OVERLAPPEDWINDOW | WS_VISIBLE, 100, 100, 400, 300,
                                NULL, NULL, NULL, NULL);
    RegisterRawInputDevices(&(RAWINPUTDEVICE){.usUsagePage = 1, .usUsage = 2, .hwndTarget = window}, 1,
                            sizeof(RAWINPUTDEVICE));
    // The strongest acceleration, which a relative move must not show.
    SystemParametersInfoW(SPI_SETMOUSE, 0, (int[]){1, 2, 2}, 0);
    BOOL button = FALSE, key = FALSE;
    for (;; Sleep(32)) {
        MSG message;
        while (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE)) DispatchMessageW(&message);
        look(VK_LBUTTON, "click", &button);
        look('W', "key", &key);
    }
}
