/*
 * The functions of FMI 2.0 for co-simulation, around an exported model. They are declared in the plain C types that
 * the standard's default platform uses, so that they compile without its headers.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "${stem}.h"

#if defined _WIN32
#define EXPORTED __declspec(dllexport)
#elif defined __GNUC__
#define EXPORTED __attribute__((visibility("default")))
#else
#define EXPORTED
#endif

/* A shared library has the plain names. To link several units into one program, define a prefix for each. */
#ifndef FMI2_FUNCTION_PREFIX
#define FMI2_FUNCTION_PREFIX
#endif
#define PASTE(first, second) first##second
#define PREFIXED(prefix, function) PASTE(prefix, function)
#define FMI_OF(type, function) EXPORTED type PREFIXED(FMI2_FUNCTION_PREFIX, fmi2##function)
#define FMI(function) FMI_OF(int, function)

#define STATES ${NAME}_STATES
#define WIDTH (STATES + ${NAME}_INPUTS)

/* Times that differ by less than this share of a step differ by rounding. */
#define SAME_TIME 1e-6

enum { STATUS_OK = 0, STATUS_DISCARD = 2, STATUS_ERROR = 3 };
enum { CO_SIMULATION = 1 };

typedef void (*logger)(void *environment, const char *instance, int status, const char *category, const char *text, ...);

typedef struct {
    logger log;
    void *(*allocate)(size_t, size_t);
    void (*release)(void *);
    void (*finished)(void *, int);
    void *environment;
} callbacks;

/* All that changes during a simulation. */
typedef struct {
    ${name}_state run;
    double values[WIDTH + STATES]; /* by value reference: the outputs, the inputs, and the outputs' start values */
    double held[WIDTH]; /* the values when the model's present step began */
    double start_time;
    double steps;
    int initialized;
} snapshot;

typedef struct {
    snapshot now;
    callbacks importer;
    double rows[${NAME}_START_ROWS * WIDTH];
    char name[];
} unit;

static const double default_row[WIDTH] = ${start};

static int refuse(unit *self, const char *reason)
{
    if (self->importer.log) self->importer.log(self->importer.environment, self->name, STATUS_ERROR, "logStatusError", reason);
    return STATUS_ERROR;
}

static int only_real(unit *self, size_t count, const void *references, const void *values)
{
    (void) references, (void) values;
    return count == 0 ? STATUS_OK : refuse(self, "every variable of this unit is real");
}

static int unsupported(unit *self, const void *first, const void *second, size_t number)
{
    (void) first, (void) second, (void) number;
    return refuse(self, "this unit does not offer that function");
}

static int no_status(unit *self, int kind, const void *value)
{
    (void) self, (void) kind, (void) value;
    return STATUS_DISCARD;
}

FMI_OF(const char *, GetTypesPlatform)(void) { return "default"; }

FMI_OF(const char *, GetVersion)(void) { return "2.0"; }

static int reset(unit *self)
{
    snapshot *now = &self->now;
    memset(now, 0, sizeof *now);
    memcpy(now->values, default_row, sizeof default_row);
    memcpy(now->values + WIDTH, default_row, STATES * sizeof(double));
    return STATUS_OK;
}

FMI(Reset)(void *c) { return reset(c); }

FMI_OF(void *, Instantiate)(
    const char *name, int type, const char *guid, const char *resources, const callbacks *importer, int visible, int logging)
{
    (void) resources, (void) visible, (void) logging;
    unit *self = name && guid && importer ? calloc(1, sizeof *self + strlen(name) + 1) : NULL;
    if (!self) return NULL;
    strcpy(self->name, name);
    self->importer = *importer;
    if (type != CO_SIMULATION || strcmp(guid, "${guid}") != 0) {
        refuse(self, "this unit is for co-simulation, under the GUID of its own model description");
        free(self);
        return NULL;
    }
    reset(self);
    return self;
}

FMI_OF(void, FreeInstance)(void *c) { free(c); }

FMI(SetDebugLogging)(void *c, int logging, size_t count, const char *const *categories)
{
    (void) c, (void) logging, (void) count, (void) categories;
    return STATUS_OK;
}

FMI(SetupExperiment)(void *c, int has_tolerance, double tolerance, double start_time, int has_stop, double stop_time)
{
    (void) has_tolerance, (void) tolerance, (void) has_stop, (void) stop_time;
    ((unit *) c)->now.start_time = start_time;
    return STATUS_OK;
}

FMI(EnterInitializationMode)(void *c) { return c ? STATUS_OK : STATUS_ERROR; }

/* The model starts as if it had stayed at the start values, under the first inputs. */
FMI(ExitInitializationMode)(void *c)
{
    unit *self = c;
    for (long i = 0; i < ${NAME}_START_ROWS * WIDTH; i++) self->rows[i] = self->now.values[i % WIDTH];
    ${name}_reset(&self->now.run, self->rows);
    self->now.initialized = 1;
    return STATUS_OK;
}

/* Takes each of the model's steps that ends within this one, under the input that it had when it began. */
FMI(DoStep)(void *c, double time, double duration, int no_return)
{
    snapshot *now = &((unit *) c)->now;
    double from = (time - now->start_time) / ${NAME}_TIME_STEP;
    double to = from + duration / ${NAME}_TIME_STEP;
    (void) no_return;
    if (!now->initialized || !(duration >= 0)) return refuse(c, "a step needs an initialised unit, and a length of 0 or more");
    if (from <= now->steps + SAME_TIME) memcpy(now->held, now->values, sizeof now->held);
    while (now->steps + 1 <= to + SAME_TIME) {
        ${name}_step(&now->run, now->held + STATES, now->values);
        now->steps++;
        memcpy(now->held, now->values, sizeof now->held);
    }
    for (long i = 0; i < STATES; i++) {
        if (!isfinite(now->values[i])) return refuse(c, "the model has diverged");
    }
    return STATUS_OK;
}

FMI(Terminate)(void *c) { return c ? STATUS_OK : STATUS_ERROR; }

FMI(GetReal)(void *c, const unsigned *references, size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        if (references[i] >= WIDTH + STATES) return refuse(c, "there is no such value reference");
        values[i] = ((unit *) c)->now.values[references[i]];
    }
    return STATUS_OK;
}

FMI(SetReal)(void *c, const unsigned *references, size_t count, const double *values)
{
    snapshot *now = &((unit *) c)->now;
    for (size_t i = 0; i < count; i++) {
        unsigned reference = references[i];
        if (reference < STATES || reference >= (now->initialized ? WIDTH : WIDTH + STATES)) {
            return refuse(c, "only inputs can be set, and start values before the initialisation ends");
        }
        now->values[reference] = values[i];
        if (reference >= WIDTH) now->values[reference - WIDTH] = values[i];
    }
    return STATUS_OK;
}

FMI(GetFMUstate)(void *c, void **saved)
{
    if (!*saved && !(*saved = malloc(sizeof(snapshot)))) return refuse(c, "there is no memory for a state");
    memcpy(*saved, &((unit *) c)->now, sizeof(snapshot));
    return STATUS_OK;
}

FMI(SetFMUstate)(void *c, void *saved)
{
    memcpy(&((unit *) c)->now, saved, sizeof(snapshot));
    return STATUS_OK;
}

FMI(FreeFMUstate)(void *c, void **saved)
{
    (void) c;
    free(*saved);
    *saved = NULL;
    return STATUS_OK;
}

/* The standard requires the remaining functions even of a unit that has no use for them. */
FMI(GetInteger)(void *c, const unsigned *r, size_t n, int *v) { return only_real(c, n, r, v); }
FMI(GetBoolean)(void *c, const unsigned *r, size_t n, int *v) { return only_real(c, n, r, v); }
FMI(GetString)(void *c, const unsigned *r, size_t n, const char **v) { return only_real(c, n, r, v); }
FMI(SetInteger)(void *c, const unsigned *r, size_t n, const int *v) { return only_real(c, n, r, v); }
FMI(SetBoolean)(void *c, const unsigned *r, size_t n, const int *v) { return only_real(c, n, r, v); }
FMI(SetString)(void *c, const unsigned *r, size_t n, const char *const *v) { return only_real(c, n, r, v); }
FMI(GetStatus)(void *c, int kind, int *v) { return no_status(c, kind, v); }
FMI(GetRealStatus)(void *c, int kind, double *v) { return no_status(c, kind, v); }
FMI(GetIntegerStatus)(void *c, int kind, int *v) { return no_status(c, kind, v); }
FMI(GetBooleanStatus)(void *c, int kind, int *v) { return no_status(c, kind, v); }
FMI(GetStringStatus)(void *c, int kind, const char **v) { return no_status(c, kind, v); }
FMI(CancelStep)(void *c) { return unsupported(c, NULL, NULL, 0); }
FMI(SerializedFMUstateSize)(void *c, void *saved, size_t *n) { return unsupported(c, saved, n, 0); }
FMI(SerializeFMUstate)(void *c, void *saved, char *bytes, size_t n) { return unsupported(c, saved, bytes, n); }
FMI(DeSerializeFMUstate)(void *c, const char *bytes, size_t n, void **saved) { return unsupported(c, bytes, saved, n); }

FMI(SetRealInputDerivatives)(void *c, const unsigned *r, size_t n, const int *orders, const double *v)
{
    (void) orders;
    return unsupported(c, r, v, n);
}

FMI(GetRealOutputDerivatives)(void *c, const unsigned *r, size_t n, const int *orders, double *v)
{
    (void) orders;
    return unsupported(c, r, v, n);
}

FMI(GetDirectionalDerivative)(
    void *c, const unsigned *unknowns, size_t n, const unsigned *knowns, size_t m, const double *seed, double *result)
{
    (void) seed, (void) result;
    return unsupported(c, unknowns, knowns, n + m);
}
