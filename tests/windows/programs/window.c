// window TITLE X Y [topmost]
//
// A blue window whose 300x200 client area starts at X, Y. It prints what it receives, a line each,
// and a right click turns it green. F7 opens a green pop-up across its corner.

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>
#include <windowsx.h>

static COLORREF color = RGB(10, 20, 200);

static void print_button(const char *what, LPARAM place) {
    printf("%s %d %d\n", what, GET_X_LPARAM(place), GET_Y_LPARAM(place));
}

static void pop_up(HWND owner) {
    POINT corner = {250, 150};
    ClientToScreen(owner, &corner);
    color = RGB(30, 200, 40);
    HWND popup = CreateWindowExW(WS_EX_TOOLWINDOW | WS_EX_NOACTIVATE, L"test", L"", WS_POPUP, corner.x, corner.y, 150, 150,
                                 owner, NULL, NULL, NULL);
    ShowWindow(popup, SW_SHOWNOACTIVATE);
}

static LRESULT CALLBACK receive(HWND window, UINT message, WPARAM word, LPARAM more) {
    PAINTSTRUCT paint;
    switch (message) {
    case WM_LBUTTONDOWN: print_button("down left", more); return 0;
    case WM_LBUTTONUP: print_button("up left", more); return 0;
    case WM_MBUTTONDOWN: print_button("down middle", more); return 0;
    case WM_MBUTTONUP: print_button("up middle", more); return 0;
    case WM_RBUTTONDOWN: print_button("down right", more); return 0;
    case WM_RBUTTONUP:
        print_button("up right", more);
        color = RGB(30, 200, 40);
        InvalidateRect(window, NULL, FALSE);
        return 0;
    case WM_XBUTTONDOWN: printf("side %d\n", GET_XBUTTON_WPARAM(word)); return TRUE;
    case WM_MOUSEHWHEEL: printf("tilt %d\n", GET_WHEEL_DELTA_WPARAM(word)); return 0;
    case WM_MOUSEMOVE:
        if (word & MK_LBUTTON) print_button("drag", more);
        return 0;
    case WM_MOUSEWHEEL: printf("wheel %d\n", GET_WHEEL_DELTA_WPARAM(word)); return 0;
    case WM_KEYDOWN: case WM_SYSKEYDOWN:
        printf("press %d\n", (int)word);
        if (HIWORD(more) & KF_EXTENDED) printf("extended %d\n", (int)word);
        if (word == VK_F7) pop_up(window);
        return 0;
    case WM_KEYUP: case WM_SYSKEYUP: printf("release %d\n", (int)word); return 0;
    case WM_CHAR: printf("unit %d\n", (int)word); return 0;
    case WM_SETFOCUS: puts("focused"); return 0;
    case WM_PAINT:
        BeginPaint(window, &paint);
        SetDCBrushColor(paint.hdc, color);
        FillRect(paint.hdc, &paint.rcPaint, GetStockObject(DC_BRUSH));
        EndPaint(window, &paint);
        return 0;
    case WM_DESTROY: puts("closed"); PostQuitMessage(0); return 0;
    }
    return DefWindowProcW(window, message, word, more);
}

int wmain(int count, wchar_t **arguments) {
    _setmode(_fileno(stdout), _O_BINARY);
    setvbuf(stdout, NULL, _IONBF, 0);
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = receive, .lpszClassName = L"test"});
    int x = _wtoi(arguments[2]), y = _wtoi(arguments[3]);
    RECT frame = {x, y, x + 300, y + 200};
    AdjustWindowRect(&frame, WS_OVERLAPPEDWINDOW, FALSE);
    CreateWindowExW(count > 4 ? WS_EX_TOPMOST : 0, L"test", arguments[1], WS_OVERLAPPEDWINDOW | WS_VISIBLE,
                    frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top,
                    NULL, NULL, NULL, NULL);
    MSG message;
    while (GetMessageW(&message, NULL, 0, 0) > 0) {
        TranslateMessage(&message);
        DispatchMessageW(&message);
    }
    return 0;
}
