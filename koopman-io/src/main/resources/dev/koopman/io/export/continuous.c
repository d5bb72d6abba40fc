#define DRIVEN ${driven} /* the inputs, and any derived ones, which are zero */
#define RAMP ${ramp} /* whether the input goes straight from the last step's value to this one's */
#define TERMS 24 /* enough for every digit within a piece */
#define MOST_PIECES 1e7

/* Bounds on the norms of A, N1, N2, ... */
static const double norms[] = ${norms};

/*
 * The law gives dz/dt = A z + B u + u1 N1 z + ... from z, u, u1 z, ... This sums its Taylor series, over pieces of the
 * step in which the norm of the generator times the time is at most 1/2.
 */
static void advance(${name}_state *run)
{
    const double *last = run->window + STATES;
    const double *first = last + RAMP * WIDTH;
    double *argument = run->work;
    double *term = argument + ARGUMENTS;
    double *earlier = term + FEATURES;
    double rate = norms[0];
    for (long i = 0; i < INPUTS; i++) rate += norms[i + 1] * fmax(fabs(first[i]), fabs(last[i]));
    double pieces = floor(2 * rate * ${NAME}_TIME_STEP) + 1;
    if (!(pieces <= MOST_PIECES)) {
        for (long j = 0; j < FEATURES; j++) run->lifted[j] = NAN;
        return;
    }
    for (long piece = 0; piece < pieces; piece++) {
        copy(run->lifted, term, FEATURES);
        for (long j = 0; j < FEATURES; j++) earlier[j] = 0;
        for (int order = 1; order <= TERMS; order++) {
            copy(term, argument, FEATURES);
            for (long i = 0; i < DRIVEN; i++) {
                double change = i < INPUTS ? (last[i] - first[i]) / pieces : 0;
                double input = i < INPUTS ? first[i] + piece * change : 0;
                double *product = argument + FEATURES + DRIVEN + i * FEATURES;
                argument[FEATURES + i] = order == 1 ? input : order == 2 ? change : 0;
                for (long j = 0; j < FEATURES; j++) product[j] = input * term[j] + change * earlier[j];
            }
            copy(term, earlier, FEATURES);
            law(argument, term, earlier + FEATURES);
            for (long j = 0; j < FEATURES; j++) {
                term[j] *= ${NAME}_TIME_STEP / pieces / order;
                run->lifted[j] += term[j];
            }
        }
    }
}
