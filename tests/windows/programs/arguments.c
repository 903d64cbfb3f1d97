// Writes its arguments to arguments.txt, a line each.

#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t **arguments) {
    FILE *file = fopen("arguments.part", "wb");
    for (int index = 1; index < count; index++) {
        char text[1024];
        WideCharToMultiByte(CP_UTF8, 0, arguments[index], -1, text, sizeof text, NULL, NULL);
        fprintf(file, "%s\n", text);
    }
    fclose(file);
    return rename("arguments.part", "arguments.txt");
}
