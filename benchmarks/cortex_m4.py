"""The flash, the RAM and the instructions of a step of the C export, on a Cortex-M4 with its FPU.

    python benchmarks/cortex_m4.py [GAIT...]

It needs Debian's gcc-arm-none-eabi, libnewlib-arm-none-eabi and qemu-system-arm. QEMU counts instructions,
not cycles. The walker is told to walk, and its joints follow their targets at once, with a standing sag.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import gait_opt

FIRMWARE = r"""
#include "walker.h"
#define REGISTER(address) (*(volatile unsigned *)(address))
#define NOW REGISTER(0xE000E018) /* SysTick, which counts down once in 40 instructions */
#define UNUSED 0xDEADBEEF
static walker_t w;

static void host(int request, const void *argument) {
    register int r0 __asm__("r0") = request;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void say(unsigned number) {
    char text[12], *first = text + 10;
    text[10] = ' ', text[11] = 0;
    do *--first = '0' + number % 10; while (number /= 10);
    host(4, first);
}

__attribute__((noinline)) static void measure(void) {
    static float command[3] = {0.3f, 0, 0.2f}, level[3], joints[WALKER_JOINTS];
    const walker_robot_t *robot = &walker_robot;
    unsigned first = 0, most = 0, *deepest = (unsigned *)0x2000C000;
    for (unsigned *word = deepest; word < (unsigned *)0x2000FF00; word++) *word = UNUSED;
    for (int joint = 0; joint < WALKER_JOINTS; joint++) joints[joint] = walker_stance[joint];
    walker_init(&w);
    REGISTER(0xE000E014) = 0xFFFFFF, REGISTER(0xE000E010) = 5;
    for (int step = 0; step < 500; step++) {
        unsigned before = NOW;
        __asm__ volatile("" : : "r"(command), "r"(level) : "memory"); /* They could be anything. */
        walker_step(&w, command, level, level, joints, joints);
        unsigned spent = 40 * ((before - NOW) & 0xFFFFFF);
        for (int joint = 0; joint < WALKER_JOINTS; joint++) /* With no sag, it would be lifted. */
            joints[joint] += robot->sign[joint] * (robot->stance[joint] - robot->resting[joint]);
        int is_first = w.guard.age_s < 1.5f * WALKER_PERIOD_S; /* The law begins anew after a lift. */
        if (!step) first = spent; else if (!is_first && spent > most) most = spent;
    }
    while (*deepest == UNUSED) deepest++;
    say(sizeof w), say(0x20010000 - (unsigned)deepest), say(first), say(most);
}

void reset(void) {
    REGISTER(0xE000ED88) |= 0xF << 20; /* The FPU is on. */
    measure();
    host(0x18, (void *)0x20026);
}
__attribute__((section(".vectors"), used)) static void *const vectors[] = {(void *)0x20010000, reset};
"""
COMPILE = (
    "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Os -nostartfiles -e reset "
    "--specs=nano.specs -Wl,--section-start=.vectors=0,-Ttext=0x100,-Tdata=0x20000000 main.c -lm -o main.elf"
)
EMULATE = "qemu-system-arm -M mps2-an386 -nographic -semihosting -icount shift=0 -kernel main.elf"


def main():
    print("| Gait | Flash (kB) | `walker_t` (B) | Stack (B) | First step | Later steps |")
    print("|---|--:|--:|--:|--:|--:|")
    for name in sys.argv[1:] or ("default", "steer-hardware", "humanoid"):
        with tempfile.TemporaryDirectory() as folder:
            # `default` falls at rated torque, but its law is as large as that of any Table XI gait.
            gait_opt.load_gait(name).export(Path(folder, "walker.h"), force=name == "default")
            Path(folder, "main.c").write_text(FIRMWARE)
            _, sizes, figures = (
                subprocess.check_output(
                    one.split(), cwd=folder, stderr=subprocess.STDOUT, stdin=subprocess.DEVNULL, timeout=120
                )
                for one in (COMPILE, "arm-none-eabi-size main.elf", EMULATE)
            )
        flash = sum(map(int, sizes.splitlines()[1].split()[:2]))
        cells = " | ".join(f"{int(one):,}" for one in figures.split()[-4:])
        print(f"| `{name}` | {flash / 1000:.1f} | {cells} |")


if __name__ == "__main__":
    main()
