# Sourced: `run_algorithm ID KEY=VALUE...` runs this checkout's plugin in a scratch profile.

SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
mkdir -m 700 "$SCRATCH/plugins" "$SCRATCH/runtime"
ln -s "$ROOT" "$SCRATCH/plugins/krigstrain"
export QGIS_PLUGINPATH=$SCRATCH/plugins QGIS_CUSTOM_CONFIG_PATH=$SCRATCH/profile
export XDG_RUNTIME_DIR=$SCRATCH/runtime

# Debian 12's wrapper passes an option that the program rejects.
QGIS_PROCESS=$(command -v qgis_process.bin || command -v qgis_process) || {
  echo "qgis_process is not on PATH. It comes with QGIS." >&2
  exit 1
}

# QGIS finds its Python libraries through the first python3 on PATH.
qgis_process_here() {
  (cd "$SCRATCH" && PATH="$(dirname "$PYTHON"):$PATH" "$QGIS_PROCESS" "$@")
}

qgis_process_here plugins enable krigstrain >"$SCRATCH/log" 2>&1 || {
  cat "$SCRATCH/log" >&2
  exit 1
}

run_algorithm() {
  qgis_process_here run "krigstrain:$1" -- "${@:2}"
}
