// Linked into the native x64 program. It runs before the runtime, whose own refusal names neither the cause nor a way out.
#include <stdio.h>
#include <unistd.h>

__attribute__((constructor)) static void require_avx2(void)
{
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2"))
        return;
    fputs("error: this build of snowradar needs a processor with AVX2, and this one has none. "
          "The dotnet tool SnowRadar runs on any: see the README for how to install it.\n",
          stderr);
    _exit(1);
}
