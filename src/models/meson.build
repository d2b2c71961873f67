# The neural networks, as C tables. They come from the folder `face_models`, or
# else are fetched into the build folder.
faces_option = get_option('faces')
have_faces = faces_option.allowed()
model_folder = meson.project_source_root() / get_option('face_models')
model_sources = []

if have_faces
  python3 = find_program('python3', native: true)
  fetch = [python3, files('fetch.py')]
  if run_command(fetch, model_folder, '--check', check: false).returncode() != 0
    problem = 'The face models are not in @0@, and'.format(model_folder)
    model_folder = meson.current_build_dir()
    offline = get_option('wrap_mode') == 'nodownload'
    fetched = run_command(fetch, model_folder, offline ? '--check' : [],
      check: false)
    have_faces = fetched.returncode() == 0
    prefix = meson.is_subproject() ? '-Dbilateralo1:' : '-D'
    advice = '\n'.join([
      problem + (offline ? ' downloads are off.' : ' could not be fetched.'),
      fetched.stderr().strip(),
      'Name a folder that has them with @0@face_models=FOLDER, or go on'.format(prefix),
      'without them, and without skin smoothing, with @0@faces=disabled.'.format(prefix)])
    if not have_faces and faces_option.enabled()
      error(advice)
    elif not have_faces
      warning(advice)
    endif
  endif
endif
face_args = ['-DBO1_HAVE_FACES=@0@'.format(have_faces.to_int())]
summary('Faces', have_faces, bool_yn: true)

models = {'detector': 'face_detection_short_range', 'mesh': 'face_landmark',
          'segmenter': 'selfie_segmentation_landscape'}
foreach name, file : have_faces ? models : {}
  model_sources += custom_target(input: 'embed.py', output: name + '_model.c',
    command: [python3, '@INPUT@', name, model_folder / file + '.tflite',
              '@OUTPUT@'])
endforeach
