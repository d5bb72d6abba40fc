/*
 * A model that Koopman for Java exported. It is C99, needs the math library alone, and allocates nothing.
 *
 *   observables  ${observables}
 *   regressor    ${regressor}
 *   time unit    ${timeUnit}
 *${channels}
 */
#ifndef KOOPMAN_${NAME}_H
#define KOOPMAN_${NAME}_H

#ifdef __cplusplus
extern "C" {
#endif

#define ${NAME}_STATES ${states}
#define ${NAME}_INPUTS ${inputs}
#define ${NAME}_START_ROWS ${startRows}
#define ${NAME}_TIME_STEP ${timeStep}

/* 1 if a step takes the input of the row that it predicts, and 0 if it takes that of the row before. */
#define ${NAME}_FEEDTHROUGH ${feedthrough}

/* The channels' names in UTF-8, each list ending with a null pointer. */
extern const char *const ${name}_state_names[];
extern const char *const ${name}_input_names[];

/* One run of the model. It holds no pointers, so a copy is a run of its own. */
typedef struct {
    double window[${NAME}_START_ROWS * (${NAME}_STATES + ${NAME}_INPUTS)]; /* the latest rows, newest first */
    double lifted[${features}];
    double work[${work}];
} ${name}_state;

/* Starts at the last of ${NAME}_START_ROWS rows, oldest first. Each is the state and then the inputs. */
void ${name}_reset(${name}_state *run, const double *rows);

/* Takes one time step, and writes the new state. The input may be null if the model has none. */
void ${name}_step(${name}_state *run, const double *input, double *state);

#ifdef __cplusplus
}
#endif

#endif
