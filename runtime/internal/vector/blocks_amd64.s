#include "go_asm.h"
#include "textflag.h"

// SI is the column, R11 its entry of Held, and R8, R9 and DI hold Index, Value and Rows.
// X14 is the stride, X13 the penalty and X12 the anchoring. X8 to X10 are the sums.
#define LOAD_MATRIX \
	MOVQ   m+0(FP), AX;               \
	MOVQ   from+8(FP), BX;            \
	IMUL3Q $Column__size, BX, SI;     \
	ADDQ   Matrix_Columns(AX), SI;    \
	MOVQ   Matrix_Held(AX), R11;      \
	LEAQ   (R11)(BX*4), R11;          \
	MOVQ   Matrix_Index(AX), R8;      \
	MOVQ   Matrix_Value(AX), R9;      \
	MOVQ   Matrix_Rows(AX), DI;       \
	VMOVSD Matrix_Stride(AX), X14;    \
	VMOVSD Matrix_Penalty(AX), X13;   \
	VMOVSD Matrix_Anchoring(AX), X12; \
	VXORPD X15, X15, X15

#define LOAD_SUMS \
	VMOVSD StepSums_Moves(R13), X8;  \
	VMOVSD StepSums_Regret(R13), X9; \
	VMOVSD StepSums_Objective(R13), X10

#define STORE_SUMS \
	VMOVSD X8, StepSums_Moves(R13);  \
	VMOVSD X9, StepSums_Regret(R13); \
	VMOVSD X10, StepSums_Objective(R13)

// The entries of the column are from BX up to DX, and X7 is its reach.
#define SPAN \
	MOVL Column_First(SI), BX; \
	MOVL (Column__size+Column_First)(SI), DX

#define REACH VCVTSS2SD Column_Reach(SI), X15, X7

#define PRICE(n, total) \
	MOVL   (4*n)(R8)(BX*4), AX;           \
	SHLQ   $5, AX;                        \
	VMOVSD Row_Working(DI)(AX*1), X2;     \
	VMAXSD Row_Low(DI)(AX*1), X2, X2;     \
	VMINSD Row_High(DI)(AX*1), X2, X2;    \
	VMULSD (8*n)(R9)(BX*8), X2, X2;       \
	VADDSD X2, total, total

// TARGET leaves the column's target in X0.
#define TARGET \
	SPAN;                         \
	VXORPD X0, X0, X0;            \
	VXORPD X1, X1, X1;            \
	DECQ   DX;                    \
	CMPQ   BX, DX;                \
	JGE    lastPrice;             \
twoPrices:                        \
	PRICE(0, X0);                 \
	PRICE(1, X1);                 \
	ADDQ   $2, BX;                \
	CMPQ   BX, DX;                \
	JLT    twoPrices;             \
lastPrice:                        \
	JNE    priced;                \
	PRICE(0, X0);                 \
priced:                           \
	VADDSD X1, X0, X0;            \
	VMOVSD Column_Cost(SI), X1;   \
	VSUBSD X0, X1, X0;            \
	VMULSD X14, X7, X1;           \
	VMULSD X1, X0, X0;            \
	VMOVSD Column_X(SI), X1;      \
	VSUBSD X0, X1, X0

#define TELL(n) \
	MOVL   (4*n)(R8)(BX*4), AX;           \
	SHLQ   $5, AX;                        \
	VMULSD (8*n)(R9)(BX*8), X2, X0;       \
	VADDSD Row_Working(DI)(AX*1), X0, X0; \
	VMOVSD X0, Row_Working(DI)(AX*1)

// PLACE takes the column towards X0, with X6 as its upper bound. X1 is its new value, and X2 its fall.
#define PLACE \
	VMAXSD    Column_Lower(SI), X0, X1; \
	VMINSD    X6, X1, X1;               \
	VMOVSD    Column_X(SI), X2;         \
	VSUBSD    X1, X2, X2;               \
	VSUBSD    X0, X1, X0;               \
	VCVTSD2SS X0, X15, X0;              \
	VMOVSS    X0, (R11);                \
	VMULSD    Column_Cost(SI), X1, X0;  \
	VADDSD    X0, X10, X10;             \
	VMOVSD    Column_Anchor(SI), X0;    \
	VSUBSD    X1, X0, X0;               \
	VMULSD    X12, X0, X0;              \
	VADDSD    X1, X0, X0;               \
	VMOVSD    X0, Column_X(SI);         \
	VUCOMISD  X15, X2;                  \
	JEQ       placed;                   \
	VDIVSD    X7, X2, X3;               \
	VMULSD    X2, X3, X0;               \
	VADDSD    X0, X8, X8;               \
	VANDPD    magnitude<>(SB), X1, X4;  \
	VADDSD    one<>(SB), X4, X4;        \
	VSUBSD    Column_Lower(SI), X1, X0; \
	VSUBSD    X1, X6, X1;               \
	VMINSD    X4, X0, X0;               \
	VMINSD    X4, X1, X1;               \
	VMULSD    X3, X0, X0;               \
	VMULSD    X3, X1, X1;               \
	VSUBSD    X1, X15, X1;              \
	VMAXSD    X1, X0, X0;               \
	VADDSD    X0, X9, X9;               \
	VMULSD    X13, X2, X2;              \
	SPAN;                               \
	DECQ      DX;                       \
	CMPQ      BX, DX;                   \
	JGE       lastRow;                  \
twoRows:                                \
	TELL(0);                            \
	TELL(1);                            \
	ADDQ      $2, BX;                   \
	CMPQ      BX, DX;                   \
	JLT       twoRows;                  \
lastRow:                                \
	JNE       placed;                   \
	TELL(0);                            \
placed:                                 \
	ADDQ      $Column__size, SI;        \
	ADDQ      $4, R11

DATA magnitude<>+0(SB)/8, $0x7fffffffffffffff
DATA magnitude<>+8(SB)/8, $0x7fffffffffffffff
GLOBL magnitude<>(SB), RODATA|NOPTR, $16

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

DATA oneSingle<>+0(SB)/4, $0x3f800000
GLOBL oneSingle<>(SB), RODATA|NOPTR, $4

// func stepSinglesAVX2(m *Matrix, from, to int, sums *StepSums)
TEXT ·stepSinglesAVX2(SB), NOSPLIT, $0-32
	LOAD_MATRIX
	MOVQ to+16(FP), CX
	SUBQ BX, CX
	JLE  done
	MOVQ sums+24(FP), R13
	LOAD_SUMS

column:
	REACH
	TARGET
	VMOVSD Column_Upper(SI), X6
	PLACE
	DECQ   CX
	JNZ    column
	STORE_SUMS

done:
	RET

// func aimAVX2(m *Matrix, from int, targets []float64)
TEXT ·aimAVX2(SB), NOSPLIT, $0-40
	LOAD_MATRIX
	MOVQ  targets_base+16(FP), R10
	MOVQ  targets_len+24(FP), CX
	TESTQ CX, CX
	JZ    done

column:
	REACH
	TARGET
	VMOVSD X0, (R10)
	ADDQ   $8, R10
	ADDQ   $Column__size, SI
	DECQ   CX
	JNZ    column

done:
	RET

// func moveAVX2(m *Matrix, from int, targets []float64, shift, ceiling float64, sums *StepSums)
TEXT ·moveAVX2(SB), NOSPLIT, $0-64
	LOAD_MATRIX
	MOVQ   targets_base+16(FP), R10
	MOVQ   targets_len+24(FP), CX
	TESTQ  CX, CX
	JZ     done
	VMOVSD shift+40(FP), X14
	VMOVSD ceiling+48(FP), X11
	MOVQ   sums+56(FP), R13
	LOAD_SUMS

column:
	REACH
	VMULSD X14, X7, X0
	VADDSD (R10), X0, X0
	VMINSD Column_Upper(SI), X11, X6
	PLACE
	ADDQ   $8, R10
	DECQ   CX
	JNZ    column
	STORE_SUMS

done:
	RET

// func fillAVX2(columns *Column, targets []float64, shift float64) (sum, slope float64)
TEXT ·fillAVX2(SB), NOSPLIT, $0-56
	MOVQ   columns+0(FP), SI
	MOVQ   targets_base+8(FP), R10
	MOVQ   targets_len+16(FP), CX
	VMOVSD shift+32(FP), X14
	VXORPD X15, X15, X15
	VXORPD X8, X8, X8
	VXORPD X9, X9, X9
	TESTQ  CX, CX
	JZ     done

column:
	REACH
	VMULSD X14, X7, X0
	VADDSD (R10), X0, X0
	VMAXSD Column_Lower(SI), X0, X1
	VMINSD Column_Upper(SI), X1, X1
	VADDSD X1, X8, X8
	VCMPSD $0, X0, X1, X1           // equal
	VANDPD X1, X7, X7
	VADDSD X7, X9, X9
	ADDQ   $Column__size, SI
	ADDQ   $8, R10
	DECQ   CX
	JNZ    column

done:
	VMOVSD X8, sum+40(FP)
	VMOVSD X9, slope+48(FP)
	RET

// func pressAVX2(columns *Column, targets []float64, level float64) (sum, weight float64)
TEXT ·pressAVX2(SB), NOSPLIT, $0-56
	MOVQ   columns+0(FP), SI
	MOVQ   targets_base+8(FP), R10
	MOVQ   targets_len+16(FP), CX
	VMOVSD level+32(FP), X14
	VMOVSS oneSingle<>(SB), X13
	VXORPD X8, X8, X8
	VXORPD X9, X9, X9
	TESTQ  CX, CX
	JZ     done

column:
	VDIVSS    Column_Reach(SI), X13, X7
	VCVTSS2SD X7, X7, X7
	VMOVSD    (R10), X0
	VCMPSD    $1, X0, X14, X1           // the level is less
	VANDPD    X1, X7, X7
	VMULSD    X7, X0, X0
	VADDSD    X0, X8, X8
	VADDSD    X7, X9, X9
	ADDQ      $Column__size, SI
	ADDQ      $8, R10
	DECQ      CX
	JNZ       column

done:
	VMOVSD X8, sum+40(FP)
	VMOVSD X9, weight+48(FP)
	RET

// TRANSPOSE turns four rows into a vector for each field, or back. It uses Y4 to Y7.
#define TRANSPOSE(a, b, c, d) \
	VUNPCKLPD  b, a, Y4;         \
	VUNPCKHPD  b, a, Y5;         \
	VUNPCKLPD  d, c, Y6;         \
	VUNPCKHPD  d, c, Y7;         \
	VPERM2F128 $0x20, Y6, Y4, a; \
	VPERM2F128 $0x20, Y7, Y5, b; \
	VPERM2F128 $0x31, Y6, Y4, c; \
	VPERM2F128 $0x31, Y7, Y5, d

// func updateRowsAVX2(rows []Row, multipliers, pulls *float64, anchoring float64, sums *RowSums)
TEXT ·updateRowsAVX2(SB), NOSPLIT, $0-56
	MOVQ         rows_base+0(FP), DI
	MOVQ         rows_len+8(FP), CX
	MOVQ         multipliers+24(FP), R8
	MOVQ         pulls+32(FP), R9
	VBROADCASTSD anchoring+40(FP), Y14
	MOVQ         sums+48(FP), R13
	VBROADCASTSD magnitude<>(SB), Y13
	VMOVUPD      RowSums_Moves(R13), Y8
	VMOVUPD      RowSums_Paid(R13), Y9
	VMOVUPD      RowSums_Errors(R13), Y10
	VMOVUPD      RowSums_Weighted(R13), Y11
	VMOVUPD      RowSums_Violation(R13), Y12

rows:
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3
	TRANSPOSE(Y0, Y1, Y2, Y3)
	VSUBPD  Y3, Y0, Y4         // the pull
	VMAXPD  Y1, Y0, Y0
	VMINPD  Y2, Y0, Y0         // the price
	VSUBPD  Y3, Y0, Y5
	VMULPD  Y5, Y5, Y5
	VADDPD  Y5, Y8, Y8
	VMULPD  Y4, Y0, Y5
	VADDPD  Y5, Y9, Y9
	VANDPD  Y13, Y5, Y5
	VADDPD  Y5, Y10, Y10
	VANDPD  Y13, Y4, Y5
	VMULPD  Y2, Y5, Y5
	VADDPD  Y5, Y11, Y11
	VMAXPD  Y1, Y4, Y5
	VMINPD  Y2, Y5, Y5
	VANDPD  Y13, Y5, Y5
	VMAXPD  Y5, Y12, Y12
	VMOVUPD (R8), Y3
	VSUBPD  Y0, Y3, Y3
	VMULPD  Y14, Y3, Y3
	VADDPD  Y0, Y3, Y3         // the multiplier
	VMOVUPD (R9), Y0
	VSUBPD  Y4, Y0, Y0
	VMULPD  Y14, Y0, Y0
	VADDPD  Y4, Y0, Y0
	VADDPD  Y3, Y0, Y0         // the working value
	TRANSPOSE(Y0, Y1, Y2, Y3)
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	ADDQ    $128, DI
	ADDQ    $32, R8
	ADDQ    $32, R9
	SUBQ    $4, CX
	JNZ     rows

	VMOVUPD Y8, RowSums_Moves(R13)
	VMOVUPD Y9, RowSums_Paid(R13)
	VMOVUPD Y10, RowSums_Errors(R13)
	VMOVUPD Y11, RowSums_Weighted(R13)
	VMOVUPD Y12, RowSums_Violation(R13)
	VZEROUPPER
	RET
