#include "cli/render/file.h"

#include <math.h>

#include "cli/json.h"
#include "cli/message.h"
#include "filters/memory.h"

/* The engine's round-off may take a sample at full scale a hair past it. */
static const double full_scale = 1.0001;

/* `output` is NULL where there is only one. */
static void summary_print(const RenderJob *job, const char *output, AudioLevels levels)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_integer(&json, "rate", job->task->layout.rate);
    json_integer(&json, "inputs", job->taps->inputs);
    json_integer(&json, "outputs", job->taps->outputs);
    json_integer(&json, "taps", (int64_t)taps_length(job->taps));
    json_integer(&json, "input_frames", (int64_t)job->input.frames_read);
    json_integer(&json, "frames", (int64_t)job->frames_written);
    json_number(&json, "peak_db", 20 * log10(levels.peak));
    json_integer(&json, "clipped", (int64_t)levels.clipped);
    if (output) {
        json_string(&json, "input", job->input.path);
        json_string(&json, "output", output);
    }
    json_end_object(&json);
}

static void job_describe(RenderJob *job, const RenderSettings *settings)
{
    const Taps *taps = job->taps;
    job->engine = engine_settings_resolve(&settings->engine, taps->rate, FIRTREE_OFFLINE_PERIOD);
    job->ratio = settings->mode.ratio;
    job->wet = pow(10, settings->mix.wet_db / 20);
    job->dry = pow(10, settings->mix.dry_db / 20);
    job->skip = settings->keep_latency ? 0 : taps->latency;
    const size_t length = taps_length(taps);
    const bool no_tail = settings->no_tail || settings->mode.loop;
    job->tail = no_tail || length <= job->skip ? 0 : (int64_t)(length - job->skip) - job->ratio.up;
}

static AudioLayout output_layout(const RenderJob *job, Encoding encoding)
{
    const AudioSource *source = &job->input.source;
    const bool same_channels = job->taps->outputs == job->taps->inputs;
    return (AudioLayout){
        .rate = (uint32_t)((uint64_t)source->rate * job->ratio.up / job->ratio.down),
        .channels = job->taps->outputs,
        .frames = source->frames == AUDIO_LENGTH_UNKNOWN ? source->frames
                                                         : render_length(job, source->frames),
        .encoding = encoding,
        .speakers = same_channels ? source->speakers : (Speakers){0},
    };
}

static void tags_copy(const RenderJob *job)
{
    for (int kind = SF_STR_FIRST; kind <= SF_STR_LAST; kind++) {
        const char *text = audio_source_tag(&job->input.source, kind);
        if (text && kind != SF_STR_SOFTWARE) {
            audio_writer_tag(job->writer, kind, text);
        }
    }
}

/* Of integers that clipped, the writer has warned. */
static void loudness_tell(const RenderJob *job, const char *output, AudioLevels levels)
{
    if (levels.peak > full_scale && levels.clipped == 0) {
        report_warning(job->report, output, 0,
                       "the peak is %+.2f dBFS. The file keeps it, but it passes full scale and "
                       "will clip when played. Lower the gain by that much, as with --wet",
                       20 * log10(levels.peak));
    }
}

static bool output_render(RenderJob *job, const RenderSettings *settings, const char *output,
                          AudioLevels *levels)
{
    job_describe(job, settings);
    job->task->layout = output_layout(job, settings->encoding);
    job->writer = audio_writer_open(output, job->task->layout, job->report);
    if (!job->writer) {
        return false;
    }
    tags_copy(job);
    if (!mode_render(&settings->mode, job, settings->encoding)) {
        audio_writer_abandon(job->writer);
        return false;
    }
    render_input_tell(&job->input, job->report);
    *levels = audio_writer_levels(job->writer);
    if (!audio_writer_finish(job->writer)) {
        return false;
    }
    loudness_tell(job, output, *levels);
    return true;
}

static bool filter_take(Renderer *renderer, RenderJob *job)
{
    const RenderSettings *settings = renderer->settings;
    const AudioSource *source = &job->input.source;
    const char *input = job->input.path;
    const InputKind kind = {(uint32_t)source->rate, (uint32_t)source->channels,
                            source->speakers.mask};
    if (settings->rate && settings->rate != kind.rate) {
        return report_error(job->report, input, 0,
                            "its rate is %u Hz, not %u. Only the filter is resampled; "
                            "--filter-rate gives the rate of one that states none",
                            kind.rate, settings->rate);
    }
    if (!ratio_apply(settings->mode.ratio, kind.rate, input, job->report)) {
        return false;
    }
    const CachedFilter *cached = filter_cache_take(&renderer->cache, kind, &renderer->progress);
    if (!cached) {
        return memory_ran_out(job->report);
    }
    job->taps = cached->taps;
    if (!job->taps) {
        return report_error(job->report, settings->folder ? input : NULL, 0, "%s%s",
                            settings->folder ? "not rendered: " : "", cached->error);
    }
    return job->taps->inputs == kind.channels ||
           report_error(job->report, input, 0, "it has %u channel%s, but the filter takes %u",
                        kind.channels, plural(kind.channels), job->taps->inputs);
}

static bool loads_as_filter(const char *path)
{
    Report unshown = {0};
    Taps *taps = filter_load(path, &(LoadOptions){.rate = DEFAULT_RATE}, &unshown);
    const bool loaded = taps != NULL;
    taps_free(taps);
    return loaded;
}

bool render_file(Renderer *renderer, const char *input, const char *output, double weight)
{
    const RenderSettings *settings = renderer->settings;
    Report report = {0};
    Task task = {.progress = &renderer->progress, .weight = weight};
    RenderJob job = {.task = &task, .cores = renderer->cores, .report = &report};
    AudioLevels levels = {0};
    const bool done =
        render_input_open(&job.input, input, &report) && filter_take(renderer, &job) &&
        file_relation_admit(filter_cache_relation(&renderer->cache, output), output, &report) &&
        output_render(&job, settings, output, &levels);
    render_input_close(&job.input);
    const bool swapped = !settings->folder && !job.input.is_audio && loads_as_filter(input);
    if (report.error[0] || report.warning_count > 0 || settings->json) {
        progress_pause(&renderer->progress);
        message_report(&report);
        if (swapped) {
            message_error("if %s is the filter, it comes first: firtree render FILTER IN OUT",
                          input);
        }
        if (done && settings->json) {
            summary_print(&job, settings->folder ? output : NULL, levels);
        }
        progress_resume(&renderer->progress);
    }
    task_end(&task);
    return done;
}
