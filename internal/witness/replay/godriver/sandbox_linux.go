//go:build go1.22 && (amd64 || arm64)

package godriver

import (
	"errors"
	"runtime"
	"syscall"
	"unsafe"
)

// CanSandbox says whether a driver on this platform can have the kernel keep it from files, processes and the network.
const CanSandbox = true

// An architecture has the numbers that package syscall lacks.
type architecture struct {
	audit, seccomp uint32
	harmless       []uint32 // getrandom, rseq and, where it exists, arch_prctl
}

var architectures = map[string]architecture{
	"amd64": {0xc000003e, 317, []uint32{318, 334, 158}},
	"arm64": {0xc00000b7, 277, []uint32{278, 293}},
}

// harmless are the system calls that the Go runtime and the C library need in order to compute.
// None opens anything, so reads and writes reach only the pipes to Pequod and what initialisation left open.
var harmless = []uint32{
	syscall.SYS_FUTEX, syscall.SYS_NANOSLEEP, syscall.SYS_CLOCK_NANOSLEEP, syscall.SYS_CLOCK_GETTIME, syscall.SYS_GETTIMEOFDAY,
	syscall.SYS_MMAP, syscall.SYS_MUNMAP, syscall.SYS_MPROTECT, syscall.SYS_MADVISE, syscall.SYS_MREMAP, syscall.SYS_BRK,
	syscall.SYS_READ, syscall.SYS_PREAD64, syscall.SYS_WRITE, syscall.SYS_PIPE2, syscall.SYS_EVENTFD2,
	syscall.SYS_EPOLL_CREATE1, syscall.SYS_EPOLL_CTL, syscall.SYS_EPOLL_PWAIT,
	syscall.SYS_RT_SIGACTION, syscall.SYS_RT_SIGPROCMASK, syscall.SYS_RT_SIGRETURN, syscall.SYS_SIGALTSTACK, syscall.SYS_RESTART_SYSCALL,
	syscall.SYS_SCHED_YIELD, syscall.SYS_SCHED_GETAFFINITY, syscall.SYS_SET_ROBUST_LIST,
	syscall.SYS_GETPID, syscall.SYS_GETTID, syscall.SYS_EXIT, syscall.SYS_EXIT_GROUP,
}

// From linux/seccomp.h, linux/prctl.h and asm/unistd.h.
const (
	numberOffset, architectureOffset, argumentOffset = 0, 4, 16

	allow, killProcess, failWith = 0x7fff0000, 0x80000000, 0x00050000

	setFilter, everyThread   = 1, 1
	setNoNewPrivs, nameRange = 38, 0x53564d41
	clone3                   = 435
)

// sandbox has the kernel kill this process at any system call that could reach beyond it. Nothing can undo that.
func sandbox() error {
	closeInherited()
	runtime.LockOSThread() // giving up privileges is by thread, until the filter spreads it
	defer runtime.UnlockOSThread()
	// Without the first, being killed would write a core file.
	for _, option := range [][2]uintptr{{syscall.PR_SET_DUMPABLE, 0}, {setNoNewPrivs, 1}} {
		if _, _, errno := syscall.RawSyscall6(syscall.SYS_PRCTL, option[0], option[1], 0, 0, 0, 0); errno != 0 {
			return errno
		}
	}
	arch := architectures[runtime.GOARCH]
	rules := filter(arch)
	program := syscall.SockFprog{Len: uint16(len(rules)), Filter: &rules[0]}
	refusing, _, errno := syscall.RawSyscall(uintptr(arch.seccomp), setFilter, everyThread, uintptr(unsafe.Pointer(&program)))
	switch {
	case errno != 0:
		return errno
	case refusing != 0:
		return errors.New("a thread has a filter of its own")
	}
	return nil
}

// closeInherited closes the files that Pequod's own parent left open. All that Go opens is marked close-on-exec.
func closeInherited() {
	const firstFile, usualLimit = 3, 1024
	for fd := firstFile; fd < usualLimit; fd++ {
		flags, _, errno := syscall.RawSyscall(syscall.SYS_FCNTL, uintptr(fd), syscall.F_GETFD, 0)
		if errno == 0 && flags&syscall.FD_CLOEXEC == 0 {
			_ = syscall.Close(fd)
		}
	}
}

func filter(arch architecture) []syscall.SockFilter {
	load := func(offset uint32) syscall.SockFilter {
		return syscall.SockFilter{Code: syscall.BPF_LD | syscall.BPF_W | syscall.BPF_ABS, K: offset}
	}
	skipUnless := func(test uint16, operand uint32, skipped uint8) syscall.SockFilter {
		return syscall.SockFilter{Code: syscall.BPF_JMP | test | syscall.BPF_K, K: operand, Jf: skipped}
	}
	decide := func(action uint32) syscall.SockFilter {
		return syscall.SockFilter{Code: syscall.BPF_RET | syscall.BPF_K, K: action}
	}
	onlyIf := func(number uint32, test uint16, firstArgument uint32) []syscall.SockFilter {
		return []syscall.SockFilter{
			skipUnless(syscall.BPF_JEQ, number, 4), load(argumentOffset), skipUnless(test, firstArgument, 1), decide(allow), decide(killProcess),
		}
	}
	rules := []syscall.SockFilter{
		load(architectureOffset), {Code: syscall.BPF_JMP | syscall.BPF_JEQ | syscall.BPF_K, K: arch.audit, Jt: 1}, decide(killProcess),
		load(numberOffset),
	}
	for _, number := range append(arch.harmless, harmless...) {
		rules = append(rules, skipUnless(syscall.BPF_JEQ, number, 1), decide(allow))
	}
	rules = append(rules, onlyIf(syscall.SYS_CLONE, syscall.BPF_JSET, syscall.CLONE_THREAD)...)
	rules = append(rules, onlyIf(syscall.SYS_TGKILL, syscall.BPF_JEQ, uint32(syscall.Getpid()))...)
	rules = append(rules, onlyIf(syscall.SYS_PRCTL, syscall.BPF_JEQ, nameRange)...)
	// A filter cannot see the flags of clone3. Told that there is no such call, the C library uses clone.
	return append(rules, skipUnless(syscall.BPF_JEQ, clone3, 1), decide(failWith|uint32(syscall.ENOSYS)), decide(killProcess))
}
