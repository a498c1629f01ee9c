#include "textflag.h"

// Four rows at the byte offset `at`. X6 is zero, and X7 clears a sign bit.
#define UPDATE(at, sum) \
	MOVUPS at(SI), X0; \
	MOVUPS at(DI), X1; \
	MOVAPS X0, X2;     \
	MAXPS  X6, X2;     \ // the price
	SUBPS  X1, X0;     \ // the pull
	MOVUPS X2, at(DI); \
	MOVAPS X2, X3;     \
	ADDPS  X0, X3;     \
	MOVUPS X3, at(SI); \
	MULPS  X2, X0;     \
	ANDPS  X7, X0;     \
	ADDPS  X0, sum

// func updateVectors(working, center []float32) float32
TEXT ·updateVectors(SB), NOSPLIT, $0-52
	MOVQ    working_base+0(FP), SI
	MOVQ    working_len+8(FP), CX
	MOVQ    center_base+24(FP), DI
	XORPS   X4, X4
	XORPS   X5, X5
	XORPS   X6, X6
	PCMPEQL X7, X7
	PSRLL   $1, X7
	SHRQ    $3, CX
	JZ      done

loop:
	UPDATE(0, X4)
	UPDATE(16, X5)
	ADDQ $32, SI
	ADDQ $32, DI
	DECQ CX
	JNZ  loop

done:
	ADDPS   X5, X4
	MOVHLPS X4, X5
	ADDPS   X5, X4
	PSHUFD  $1, X4, X5
	ADDSS   X5, X4
	MOVSS   X4, ret+48(FP)
	RET
