"""A game that looks at its input once a frame: game.py FRAMES_A_SECOND [captured]

It prints each press that it sees, and turns its corner red and blue by turns at each click.
"""

import os
import sys

os.environ["SDL_VIDEO_WINDOW_POS"] = "100,100"
import pygame

rate = int(sys.argv[1])
pygame.display.init()
screen = pygame.display.set_mode((600, 400))
pygame.display.set_caption("Witness")
is_captured = "captured" in sys.argv
pygame.mouse.set_visible(not is_captured)
pygame.event.set_grab(is_captured)

clock = pygame.time.Clock()
before, clicks = set(), 0
while True:
    for event in pygame.event.get():
        if event.type == pygame.MOUSEMOTION and is_captured:
            print("turned", *event.rel)
        if event.type == pygame.WINDOWFOCUSGAINED:
            print("ready")
    states = {"click": pygame.mouse.get_pressed()[0], "key": pygame.key.get_pressed()[pygame.K_w]}
    down = {name for name, is_down in states.items() if is_down}
    for name in down - before:
        print(name)
        clicks += name == "click"
    before = down
    screen.fill("blue" if clicks % 2 else "red", (0, 0, 100, 100))
    pygame.display.flip()
    if clock.tick(rate) > 40:
        print("stalled")
