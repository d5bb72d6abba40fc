/* A model that Koopman for Java exported. Its header says how to run it. */
#include <math.h>

#include "${stem}.h"

#define STATES ${NAME}_STATES
#define INPUTS ${NAME}_INPUTS
#define ROWS ${NAME}_START_ROWS
#define WIDTH (STATES + INPUTS)
#define FEATURES ${features}
#define ARGUMENTS ${arguments}
#define RELIFT ${relift}

const char *const ${name}_state_names[] = ${stateNames};

const char *const ${name}_input_names[] = ${inputNames};

${functions}
static void copy(const double *from, double *to, long count)
{
    for (long i = 0; i < count; i++) to[i] = from[i];
}

${advance}
void ${name}_reset(${name}_state *run, const double *rows)
{
    for (long lag = 0; lag < ROWS; lag++) {
        /* The window keeps with each state the input that drove the step from it. */
        long row = ROWS - 1 - lag;
        long driving = lag > 0 ? row + ${NAME}_FEEDTHROUGH : row;
        copy(rows + row * WIDTH, run->window + lag * WIDTH, STATES);
        copy(rows + driving * WIDTH + STATES, run->window + lag * WIDTH + STATES, INPUTS);
    }
    lift(run->window, run->lifted, run->work);
}

void ${name}_step(${name}_state *run, const double *input, double *state)
{
    copy(input, run->window + STATES, INPUTS);
    advance(run);
    for (long i = ROWS * WIDTH - 1; i >= WIDTH; i--) run->window[i] = run->window[i - WIDTH];
    read_out(run->lifted, run->window, run->work);
    copy(run->window, state, STATES);
    if (RELIFT) lift(run->window, run->lifted, run->work);
}
