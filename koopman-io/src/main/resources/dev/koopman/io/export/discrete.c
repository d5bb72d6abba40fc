/* The law gives the next features from the present ones and the input. */
static void advance(${name}_state *run)
{
    copy(run->lifted, run->work, FEATURES);
    copy(run->window + STATES, run->work + FEATURES, INPUTS);
    law(run->work, run->lifted, run->work + ARGUMENTS);
}
