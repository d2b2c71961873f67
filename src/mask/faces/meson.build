faces_option = get_option('faces')
fs = import('fs')
model_folder = meson.project_source_root() / get_option('face_models')
models = {
  'detector': model_folder / 'face_detection_short_range.tflite',
  'mesh': model_folder / 'face_landmark.tflite',
}
faces_option = faces_option.require(
  fs.exists(models['detector']) and fs.exists(models['mesh']),
  error_message: 'the face models are not in ' + model_folder)
# Its header includes pthreadpool's.
xnnpack = cc.find_library('XNNPACK', required: faces_option,
  has_headers: ['pthreadpool.h', 'xnnpack.h'])

have_faces = xnnpack.found()
face_args = ['-DBO1_HAVE_FACES=@0@'.format(have_faces.to_int())]
face_sources = []
face_dependencies = []
summary('Faces', have_faces, bool_yn: true)
if not have_faces
  subdir_done()
endif

# Nothing refers to a shared XNNPACK, so the linker leaves it out; see xnn.h.
face_dependencies += [xnnpack, cc.find_library('dl', required: false)]
face_args += '-DBO1_XNNPACK_HAS_BINARY=@0@'.format(
  cc.links(files('xnn_probe.c'), args: '-DELEMENTWISE', dependencies: xnnpack,
    name: 'XNNPACK\'s unary and binary operators').to_int())
python3 = find_program('python3', native: true)
face_sources += custom_target(output: 'xnn_file.h',
  input: ['xnn_file.py', executable('xnn-probe', 'xnn_probe.c',
    dependencies: xnnpack, build_by_default: false)],
  command: [python3, '@INPUT0@', '@INPUT1@', '@OUTPUT@'])
face_sources += files(
  'canvas.c', 'cells.c', 'complexion.c',
  'faces.c',
  'finder.c',
  'flaws.c', 'follower.c',
  'lighting.c', 'look.c',
  'network.c',
  'ridges.c', 'shape.c',
  'squares.c', 'tracker.c',
  'xnn.c',
)
foreach name, model : models
  face_sources += custom_target(input: ['embed.py', model],
    output: name + '_model.c',
    command: [python3, '@INPUT0@', name, '@INPUT1@', '@OUTPUT@'])
endforeach
