// form TITLE X Y
//
// A window whose 300x200 client area starts at X, Y, with a text field at 10, 10, a button at 10, 60,
// and a pad at 150, 100 inside a panel. It prints the field's text at each change, and what the
// button and the pad receive.

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>
#include <windowsx.h>

static HWND field, button;

static LRESULT CALLBACK pad(HWND window, UINT message, WPARAM word, LPARAM more) {
    const char *what = message == WM_LBUTTONDOWN ? "down" : message == WM_LBUTTONUP ? "up"
                     : message == WM_LBUTTONDBLCLK ? "double" : NULL;
    if (what) printf("pad %s %d %d flags %d\n", what, GET_X_LPARAM(more), GET_Y_LPARAM(more), (int)word);
    if (message == WM_KEYDOWN) printf("pad key %d control %d\n", (int)word, GetKeyState(VK_CONTROL) < 0);
    return DefWindowProcW(window, message, word, more);
}

static LRESULT CALLBACK form(HWND window, UINT message, WPARAM word, LPARAM more) {
    char text[256];
    if (message == WM_COMMAND && (HWND)more == button) puts("pushed");
    if (message == WM_COMMAND && (HWND)more == field && HIWORD(word) == EN_CHANGE) {
        GetWindowTextA(field, text, sizeof text);
        printf("field %s\n", text);
    }
    if (message == WM_SETFOCUS) puts("focused");
    if (message == WM_DESTROY) PostQuitMessage(0);
    return DefWindowProcW(window, message, word, more);
}

static HWND add(HWND parent, const wchar_t *class, int x, int y, int width, int height) {
    return CreateWindowW(class, L"", WS_CHILD | WS_VISIBLE, x, y, width, height, parent, NULL, NULL, NULL);
}

int wmain(int count, wchar_t **arguments) {
    _setmode(_fileno(stdout), _O_BINARY);
    setvbuf(stdout, NULL, _IONBF, 0);
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = form, .lpszClassName = L"form"});
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = DefWindowProcW, .lpszClassName = L"panel"});
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = pad, .lpszClassName = L"pad", .style = CS_DBLCLKS});
    int x = _wtoi(arguments[2]), y = _wtoi(arguments[3]);
    RECT frame = {x, y, x + 300, y + 200};
    AdjustWindowRect(&frame, WS_OVERLAPPEDWINDOW, FALSE);
    HWND window = CreateWindowW(L"form", arguments[1], WS_OVERLAPPEDWINDOW, frame.left, frame.top,
                                frame.right - frame.left, frame.bottom - frame.top, NULL, NULL, NULL, NULL);
    field = add(window, L"edit", 10, 10, 200, 30);
    button = add(window, L"button", 10, 60, 100, 30);
    add(add(window, L"panel", 140, 90, 150, 100), L"pad", 10, 10, 100, 80);
    ShowWindow(window, SW_SHOW);
    MSG message;
    while (GetMessageW(&message, NULL, 0, 0) > 0) {
        TranslateMessage(&message);
        DispatchMessageW(&message);
    }
    return 0;
}
