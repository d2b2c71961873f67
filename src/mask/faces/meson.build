faces_option = get_option('faces')
fs = import('fs')
model_folder = meson.project_source_root() / get_option('face_models')
models = {
  'detector': model_folder / 'face_detection_short_range.tflite',
  'mesh': model_folder / 'face_landmark.tflite',
}
have_faces = faces_option.require(
  fs.exists(models['detector']) and fs.exists(models['mesh']),
  error_message: 'the face models are not in ' + model_folder).allowed()
face_args = ['-DBO1_HAVE_FACES=@0@'.format(have_faces.to_int())]
face_sources = []
summary('Faces', have_faces, bool_yn: true)
if not have_faces
  subdir_done()
endif

python3 = find_program('python3', native: true)
face_sources += files(
  'canvas.c', 'cells.c', 'complexion.c',
  'faces.c',
  'finder.c',
  'flaws.c', 'follower.c',
  'lighting.c', 'look.c',
  'network.c',
  'ridges.c', 'shape.c',
  'squares.c', 'tracker.c',
)
foreach name, model : models
  face_sources += custom_target(input: ['embed.py', model],
    output: name + '_model.c',
    command: [python3, '@INPUT0@', name, '@INPUT1@', '@OUTPUT@'])
endforeach
