"""Choosing a recording to replay, inside the panel: a file dialog would cover the person's window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QDir, QModelIndex
from PySide6.QtWidgets import QFileSystemModel, QLineEdit, QListView

from app.care.form import Form, button, label
from app.i18n import tr


class RecordingForm(Form):
    def __init__(self, chosen: Callable[[Path], None], cancelled: Callable[[], None]) -> None:
        super().__init__()
        self._chosen = chosen
        self.heading(tr("Replay a recording"))
        hint = tr("Choose a run, or type its path and press Enter. Its calibration must be in the same folder.")
        self.add(label(hint, "hint"))
        self._path = QLineEdit()
        self._path.setAccessibleName(tr("Folder or recording"))
        self._path.returnPressed.connect(lambda: self._open(Path(self._path.text().strip().strip('"')).expanduser()))
        self.add(self._path)
        self._files = QFileSystemModel(self)
        self._files.setFilter(QDir.Filter.AllDirs | QDir.Filter.Files | QDir.Filter.NoDot)
        self._files.setNameFilters(["*_eeg.edf"])
        self._files.setNameFilterDisables(False)
        self._list = QListView()
        self._list.setAccessibleName(tr("Recordings"))
        self._list.setModel(self._files)
        self._list.clicked.connect(self._open_entry)
        self.column.addWidget(self._list, 1)
        self.add(button(tr("Back"), cancelled))
        self._open(Path.home())

    def _open_entry(self, entry: QModelIndex) -> None:
        self._open(Path(self._files.filePath(entry)).resolve())

    def _open(self, path: Path) -> None:
        if QDir(str(path)).exists():
            self._path.setText(str(path))
            self._list.setRootIndex(self._files.setRootPath(str(path)))
        else:
            self._chosen(path)
