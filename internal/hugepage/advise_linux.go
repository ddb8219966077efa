package hugepage

import "syscall"

func advise(memory []byte) {
	syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // a refusal costs only speed
}
