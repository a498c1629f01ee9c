#include "go_asm.h"
#include "textflag.h"

// LOOP takes CX entries. SI walks the indexes, and DI holds the shared array. ENTRY(n, total) handles the entry n places on.
#define LOOP(ENTRY, four, rest, one, done) \
	SUBQ $4, CX;  \
	JLT  rest;    \
four:             \
	ENTRY(0, X0); \
	ENTRY(1, X1); \
	ENTRY(2, X2); \
	ENTRY(3, X3); \
	ADDQ $16, SI; \
	SUBQ $4, CX;  \
	JGE  four;    \
rest:             \
	ADDQ $4, CX;  \
	JZ   done;    \
one:              \
	ENTRY(0, X0); \
	ADDQ $4, SI;  \
	DECQ CX;      \
	JNZ  one;     \
done:

#define ARGUMENTS \
	MOVQ shared+0(FP), DI;  \
	MOVQ indexes+8(FP), SI; \
	MOVQ count+16(FP), CX

// SUM leaves the total in X0.
#define SUM(ENTRY, ADD) \
	VXORPS X0, X0, X0; \
	VXORPS X1, X1, X1; \
	VXORPS X2, X2, X2; \
	VXORPS X3, X3, X3; \
	VXORPS X7, X7, X7; \
	LOOP(ENTRY, sumFour, sumRest, sumOne, summed); \
	ADD    X1, X0, X0; \
	ADD    X3, X2, X2; \
	ADD    X2, X0, X0

#define POSITIVE(n, total) \
	MOVL   (4*n)(SI), AX;      \
	VMAXSS (DI)(AX*4), X7, X4; \
	VADDSS X4, total, total

#define PLAIN(n, total) \
	MOVL   (4*n)(SI), AX; \
	VADDSD (DI)(AX*8), total, total

// PLUS adds X7.
#define PLUS(n, total) \
	MOVL   (4*n)(SI), AX;      \
	VADDSS (DI)(AX*4), X7, X4; \
	VMOVSS X4, (DI)(AX*4)

TEXT ·sumPositiveAVX2(SB), NOSPLIT, $0-28
	ARGUMENTS
	SUM(POSITIVE, VADDSS)
	VMOVSS X0, ret+24(FP)
	RET

TEXT ·addAVX2(SB), NOSPLIT, $0-28
	ARGUMENTS
	VMOVSS change+24(FP), X7
	LOOP(PLUS, four, rest, one, done)
	RET

TEXT ·sumAVX2(SB), NOSPLIT, $0-32
	ARGUMENTS
	SUM(PLAIN, VADDSD)
	VMOVSD X0, ret+24(FP)
	RET

// ROWS points SI and CX at the rows of column BX.
#define ROWS \
	MOVL (R9)(BX*4), AX;  \
	MOVL (R10)(BX*4), CX; \
	SUBL AX, CX;          \
	LEAQ (R11)(AX*4), SI

// func stepSetsAVX2(s *Sets, list []int32) float32
TEXT ·stepSetsAVX2(SB), NOSPLIT, $0-36
	MOVQ   s+0(FP), R13
	MOVQ   list_base+8(FP), R8
	MOVQ   list_len+16(FP), R12
	MOVQ   Sets_Start(R13), R9
	MOVQ   Sets_End(R13), R10
	MOVQ   Sets_Index(R13), R11
	MOVQ   Sets_Working(R13), DI
	MOVQ   Sets_X(R13), R14
	VXORPS X8, X8, X8            // the regret
	MOVL   $0x3f800000, AX
	VMOVD  AX, X9                // 1
	TESTQ  R12, R12
	JZ     done

column:
	MOVL     (R8), BX
	MOVQ     BX, DX
	SHLQ     $4, DX
	ADDQ     Sets_Columns(R13), DX
	ROWS
	SUM(POSITIVE, VADDSS)
	VMULSS   Sets_Sign(R13), X0, X0
	VMOVSS   SetColumn_Cost(DX), X5
	VSUBSS   X0, X5, X0                  // the gradient
	VMOVSS   (R14)(BX*4), X6             // x
	VSUBSS   SetColumn_Lower(DX), X6, X1
	VSUBSS   SetColumn_Upper(DX), X6, X2
	VMULSS   X0, X1, X1
	VMULSS   X0, X2, X2
	VMAXSS   X2, X1, X1                  // what is lost
	VUCOMISS X7, X1
	JNE      move

	VMULSS X0, X0, X0
	VMULSS SetColumn_Reach(DX), X0, X1
	VCMPSS $14, Sets_Margin(R13), X1, X1 // greater
	VMULSS X5, X5, X2
	VMULSS Sets_CostMargin(R13), X2, X2
	VCMPSS $14, X2, X0, X2
	VCMPSS $4, X7, X5, X5                // not equal
	VANDPS X5, X2, X2
	VORPS  X2, X1, X1
	VMOVD  X1, AX
	ANDL   $1, AX
	MOVQ   Sets_Resting(R13), CX
	MOVB   AX, (CX)(BX*1)
	JMP    next

move:
	VADDSS     X1, X8, X8
	MOVQ       Sets_Resting(R13), CX
	MOVB       $0, (CX)(BX*1)
	ROWS
	LEAL       1(CX), AX
	VCVTSI2SSL AX, X7, X1
	VDIVSS     X1, X9, X1
	VMAXSS     SetColumn_Reach(DX), X1, X1
	VMULSS     X1, X0, X0
	VMULSS     Sets_Stride(R13), X0, X0
	VSUBSS     X0, X6, X0
	VMAXSS     SetColumn_Lower(DX), X0, X0
	VMINSS     SetColumn_Upper(DX), X0, X0
	VMOVSS     X0, (R14)(BX*4)
	VSUBSS     X0, X6, X7
	VMULSS     Sets_DualStep(R13), X7, X7
	LOOP(PLUS, addFour, addRest, addOne, next)
	ADDQ       $4, R8
	DECQ       R12
	JNZ        column

done:
	VMOVSS X8, ret+32(FP)
	RET
