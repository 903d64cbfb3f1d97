"""Times the Python tools that clickhost is compared with. Prints seconds for one operation."""

import sys
import time


def capture(times: int) -> float:
    import mss

    with mss.MSS() as screen:
        screen.grab(screen.monitors[0])
        start = time.perf_counter()
        for _ in range(times):
            screen.grab(screen.monitors[0])
        return (time.perf_counter() - start) / times


def click(times: int) -> float:
    import pyautogui

    pyautogui.PAUSE = 0
    pyautogui.FAILSAFE = False
    start = time.perf_counter()
    for index in range(times):
        pyautogui.click(100 + index % 2 * 100, 100)
    return (time.perf_counter() - start) / times


if __name__ == "__main__":
    print({"capture": capture, "click": click}[sys.argv[1]](int(sys.argv[2])))
