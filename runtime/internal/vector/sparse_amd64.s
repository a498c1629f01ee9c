#include "textflag.h"

// Each loop is written once for both precisions. SI walks the indexes, R9 the
// values, and DI holds the shared array. ENTRY(n, total) handles the entry n places on.
#define LOOP(ENTRY, size) \
	SUBQ $4, CX;      \
	JLT  rest;        \
four:                 \
	ENTRY(0, X0);     \
	ENTRY(1, X1);     \
	ENTRY(2, X2);     \
	ENTRY(3, X3);     \
	ADDQ $16, SI;     \
	ADDQ $(4*size), R9; \
	SUBQ $4, CX;      \
	JGE  four;        \
rest:                 \
	ADDQ $4, CX;      \
	JZ   done;        \
one:                  \
	ENTRY(0, X0);     \
	ADDQ $4, SI;      \
	ADDQ $size, R9;   \
	DECQ CX;          \
	JNZ  one;         \
done:

#define ARGUMENTS \
	MOVQ shared+0(FP), DI;  \
	MOVQ indexes+8(FP), SI; \
	MOVQ count+16(FP), CX

#define SUM(ENTRY, size, ADD) \
	VXORPS X0, X0, X0; \
	VXORPS X1, X1, X1; \
	VXORPS X2, X2, X2; \
	VXORPS X3, X3, X3; \
	VXORPS X7, X7, X7; \
	LOOP(ENTRY, size); \
	ADD    X1, X0, X0; \
	ADD    X3, X2, X2; \
	ADD    X2, X0, X0

#define POSITIVE(n, total, size, MAX, ADD) \
	MOVL (4*n)(SI), AX;        \
	MAX  (DI)(AX*size), X7, X4; \
	ADD  X4, total, total

#define PLAIN64(n, total) \
	MOVL   (4*n)(SI), AX; \
	VADDSD (DI)(AX*8), total, total

#define CLAMPED(n, total, size, MOV, MAX, MIN, MUL, ADD) \
	MOVL (4*n)(SI), AX;            \
	MOV  (DI)(AX*size), X4;        \
	ADDQ AX, AX;                   \
	MAX  (R8)(AX*size), X4, X4;    \
	MIN  size(R8)(AX*size), X4, X4; \
	MUL  (size*n)(R9), X4, X4;     \
	ADD  X4, total, total

#define PLUS(n, change, size, MOV, ADD) \
	MOVL (4*n)(SI), AX;             \
	ADD  (DI)(AX*size), change, X4; \
	MOV  X4, (DI)(AX*size)

#define SCALED(n, size, MOV, MUL, ADD) \
	MUL (size*n)(R9), X7, X5; \
	PLUS(n, X5, size, MOV, ADD)

#define POSITIVE32(n, total) POSITIVE(n, total, 4, VMAXSS, VADDSS)
#define CLAMPED32(n, total) CLAMPED(n, total, 4, VMOVSS, VMAXSS, VMINSS, VMULSS, VADDSS)
#define PLUS32(n, total) PLUS(n, X7, 4, VMOVSS, VADDSS)
#define SCALED32(n, total) SCALED(n, 4, VMOVSS, VMULSS, VADDSS)

#define POSITIVE64(n, total) POSITIVE(n, total, 8, VMAXSD, VADDSD)
#define CLAMPED64(n, total) CLAMPED(n, total, 8, VMOVSD, VMAXSD, VMINSD, VMULSD, VADDSD)
#define PLUS64(n, total) PLUS(n, X7, 8, VMOVSD, VADDSD)
#define SCALED64(n, total) SCALED(n, 8, VMOVSD, VMULSD, VADDSD)

TEXT ·sumPositive32(SB), NOSPLIT, $0-28
	ARGUMENTS
	SUM(POSITIVE32, 4, VADDSS)
	VMOVSS X0, ret+24(FP)
	RET

TEXT ·sumClamped32(SB), NOSPLIT, $0-44
	ARGUMENTS
	MOVQ   values+24(FP), R9
	MOVQ   limits+32(FP), R8
	SUM(CLAMPED32, 4, VADDSS)
	VMOVSS X0, ret+40(FP)
	RET

TEXT ·add32(SB), NOSPLIT, $0-28
	ARGUMENTS
	VMOVSS change+24(FP), X7
	LOOP(PLUS32, 4)
	RET

TEXT ·addScaled32(SB), NOSPLIT, $0-36
	ARGUMENTS
	MOVQ   values+24(FP), R9
	VMOVSS change+32(FP), X7
	LOOP(SCALED32, 4)
	RET

TEXT ·sum64(SB), NOSPLIT, $0-32
	ARGUMENTS
	SUM(PLAIN64, 8, VADDSD)
	VMOVSD X0, ret+24(FP)
	RET

TEXT ·sumPositive64(SB), NOSPLIT, $0-32
	ARGUMENTS
	SUM(POSITIVE64, 8, VADDSD)
	VMOVSD X0, ret+24(FP)
	RET

TEXT ·sumClamped64(SB), NOSPLIT, $0-48
	ARGUMENTS
	MOVQ   values+24(FP), R9
	MOVQ   limits+32(FP), R8
	SUM(CLAMPED64, 8, VADDSD)
	VMOVSD X0, ret+40(FP)
	RET

TEXT ·add64(SB), NOSPLIT, $0-32
	ARGUMENTS
	VMOVSD change+24(FP), X7
	LOOP(PLUS64, 8)
	RET

TEXT ·addScaled64(SB), NOSPLIT, $0-40
	ARGUMENTS
	MOVQ   values+24(FP), R9
	VMOVSD change+32(FP), X7
	LOOP(SCALED64, 8)
	RET
