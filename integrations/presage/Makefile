# make          libpresage.so.1
# make dll      libpresage-1.dll, by mingw-w64; for 32 bits, add MINGW=i686-w64-mingw32-gcc
CFLAGS ?= -O2
MINGW ?= x86_64-w64-mingw32-gcc
FLAGS = -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -shared $(CFLAGS) $(LDFLAGS)
PORTABLE = engine.c json.c presage.c sentences.c settings.c text.c words.c
SHARED = $(PORTABLE) $(wildcard *.h) presage.map

libpresage.so.1: system_posix.c $(SHARED)
	$(CC) $(FLAGS) -fPIC -Wl,-soname,$@ -Wl,--version-script,presage.map -o $@ $< $(PORTABLE)

libpresage-1.dll: system_windows.c $(SHARED)
	$(MINGW) $(FLAGS) -static -Wl,--version-script,presage.map -o $@ $< $(PORTABLE)

dll: libpresage-1.dll

clean:
	rm -f libpresage.so.1 libpresage-1.dll

.PHONY: dll clean
