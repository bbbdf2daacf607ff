/* The table of formats. Whoever includes it defines FORMAT(extensions, ...) first: the extensions
 * are those that the window lists, and the rest are the fields of a Format, in format.h.
 *
 * A file goes to the first row that claims it. The extension has no say, unless a claim asks. */

FORMAT("aif aifc aiff amb au caf flac irs mp3 oga ogg opus rf64 w64 wav", .name = "audio",
       .title = "an audio file", .holds_taps = true, .claims_file = binary_is_marked_audio,
       .read_file = binary_read_audio)

FORMAT("sofa", .title = "a SOFA file", .claims_file = sofa_recognise,
       .read_file = HAVE_SOFA ? sofa_read : NULL, .library = "libmysofa")

FORMAT("zip", .title = "a zip", .claims_file = convolver_zip_recognise,
       .read_file = HAVE_ZIP ? convolver_zip_read : NULL, .library = "libzip")

FORMAT("dbl f32 f64 pcm", .name = FORMAT_RAW, .title = "raw samples", .holds_taps = true,
       .claims_file = binary_is_named_raw, .read_file = binary_read_raw)

FORMAT("conf", .name = "jconvolver", .title = "a jconvolver configuration",
       .claims_text = jconvolver_recognise, .read_text = jconvolver_read)

FORMAT("yaml yml", .title = "a CamillaDSP configuration", .claims_text = camilla_recognise,
       .read_file = HAVE_YAML ? camilla_read : NULL, .library = "libyaml")

FORMAT("cfg", .title = "a Convolver configuration", .claims_text = convolver_recognise,
       .read_text = convolver_read)

FORMAT("cfg", .title = "a list of Convolver filters", .claims_text = convolver_list_recognise,
       .read_text = convolver_list_read)

FORMAT("", .title = "a Peace preset", .claims_text = foreign_is_peace,
       .instead = "select it in Peace, and load the peace.txt that Peace then writes into "
                  "Equalizer APO's config folder")

FORMAT("", .title = "an EasyEffects preset", .claims_text = foreign_is_easyeffects,
       .instead = "export its equaliser as APO text, or load the impulse response that it uses")

FORMAT("", .title = "a Poweramp preset", .claims_text = foreign_is_poweramp,
       .instead = "export the EQ from where you got it as Equalizer APO text, such as AutoEq's "
                  "ParametricEQ.txt")

FORMAT("", .title = "a PipeWire filter chain", .claims_text = foreign_is_pipewire,
       .instead = "load the impulse response or EQ file that it names, or export the EQ as "
                  "Equalizer APO text")

FORMAT("", .title = "a ViPER DDC (.vdc) file", .claims_text = foreign_is_vdc,
       .instead = "export the EQ as Equalizer APO text, such as AutoEq's ParametricEQ.txt, or as "
                  "an impulse response")

FORMAT("csv frd tsv txt", .name = "eq", .title = "a description of an EQ",
       .claims_text = eq_recognise, .read_text = eq_read)

FORMAT("txt", .name = "text", .title = "miniDSP text", .holds_taps = true,
       .claims_text = minidsp_recognise, .read_text = minidsp_read)

FORMAT("bin raw", .title = "raw samples", .holds_taps = true, .claims_file = binary_is_hardly_text,
       .read_file = binary_read_audio)

/* These two take all other text, and all other bytes. */

FORMAT("csv fcf tsv txt", .name = "text", .title = "taps as text", .holds_taps = true,
       .read_text = columns_read)

FORMAT("", .title = "audio or raw samples", .holds_taps = true, .read_file = binary_read_audio)
