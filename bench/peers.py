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


def match(times: int) -> float:
    import cv2
    import mss
    import numpy

    sought = cv2.imread("sought.png")
    with mss.MSS() as screen:
        start = time.perf_counter()
        for _ in range(times):
            scene = cv2.cvtColor(numpy.asarray(screen.grab(screen.monitors[0])), cv2.COLOR_BGRA2BGR)
            cv2.minMaxLoc(cv2.matchTemplate(scene, sought, cv2.TM_SQDIFF))
        return (time.perf_counter() - start) / times


def cut(_times: int) -> float:
    """Writes the busiest 32x32 square of the screen's last quarter as sought.png."""
    import cv2
    import mss
    import numpy

    with mss.MSS() as screen:
        scene = numpy.asarray(screen.grab(screen.monitors[0]))[:, :, :3]
    squares = (scene[y : y + 32, x : x + 32] for y in range(560, 1040, 32) for x in range(980, 1880, 32))
    cv2.imwrite("sought.png", max(squares, key=lambda square: float(square.std())))
    return 0


def near_misses(_times: int) -> float:
    """Writes sought.png, and a scene that is tiled with copies of which 75% match. One is whole."""
    import cv2
    import numpy

    random = numpy.random.default_rng(1)
    sought = random.integers(0, 2, (128, 128, 1), dtype=numpy.uint8).repeat(3, axis=2) * 200
    sought[0, 0] = (1, 2, 3)
    scene = numpy.tile(sought, (9, 15, 1))[:1080]
    spoiled = random.random((1080, 1920)) < 0.25
    scene[spoiled] = 200 - scene[spoiled]
    scene[896:1024, 1664:1792] = sought
    cv2.imwrite("sought.png", sought)
    cv2.cvtColor(scene, cv2.COLOR_BGR2BGRA).tofile("scene")
    return 0


if __name__ == "__main__":
    works = {"capture": capture, "click": click, "match": match, "cut": cut, "near-misses": near_misses}
    print(works[sys.argv[1]](int(sys.argv[2])))
